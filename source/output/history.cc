#include <eddyheat/output/history.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/archive.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/output/tables.h>
#include <eddyheat/output/units.h>

#include <sstream>
#include <utility>

namespace eddyheat
{
namespace
{
/// The rows below the header, in other columns. A checkpoint of an earlier version may lack some results.
std::string rearranged(const std::string &table, const std::vector<std::string> &from,
                       const std::vector<std::string> &to)
{
  std::istringstream lines(table);
  std::string text, line;
  for (std::getline(lines, line); std::getline(lines, line); text += "\n")
  {
    const std::vector<std::string> cells = input::split(line, ',');
    text += cells[0];
    for (const std::string &name : to)
    {
      const std::size_t column = index_in(from, name);
      text.append(",").append(column < from.size() && column + 1 < cells.size() ? cells[column + 1] : "nan");
    }
  }
  return text;
}
} // namespace

void History::extend(const char *file, std::string &text, const std::string &more)
{
  std::error_code ignored;
  const bool is_first_rank = ranks::mine() == 0;
  if (ranks::any(is_first_rank && (text.empty() || file_size(folder.path() / file, ignored) != text.size())))
    folder.write(file, text + more);
  else
    folder.append(file, more);
  if (is_first_rank)
    text += more;
}

void History::add(double time, const Results &results)
{
  std::vector<std::string> now = mapped(results, shown_name);
  std::string above;
  if (rows == 0 || now != names)
    above = history_header(results) + rearranged(std::exchange(steps, ""), names, now);
  names = std::move(now);
  ++rows;
  extend(steps_file, steps, above + history_row(time, results));
}

void History::add(const std::vector<Iteration> &rounds)
{
  extend(iterations_file, iterations, iteration_rows(rows - 1, rounds, iterations.empty()));
}

void History::clear()
{
  rows = 0;
  steps.clear();
  iterations.clear();
}

void History::serialize(Archive &archive)
{
  archive.serialize_values("history", rows, names, steps, iterations);
}

void History::write_whole()
{
  for (const auto &[file, text] : {std::pair(steps_file, &steps), std::pair(iterations_file, &iterations)})
    if (ranks::any(!text->empty()))
      folder.write(file, *text);
}
} // namespace eddyheat

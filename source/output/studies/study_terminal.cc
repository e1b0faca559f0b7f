#include <eddyheat/output/studies/study_terminal.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/format.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/input/syntax/strings.h>

#include <algorithm>

namespace eddyheat::design
{
namespace
{
constexpr std::size_t most_rows = 50, widest_value = 30;
constexpr int bar_width = 24;

std::size_t width_of(const std::string &text)
{
  return boost::count_if(text, [](char c) { return (c & 0xC0) != 0x80; }); // those that start a character
}

std::string shortened(const std::string &text)
{
  if (text.size() <= widest_value)
    return text.empty() ? "(unset)" : text;
  return input::beginning(text, widest_value - 3) + "...";
}
} // namespace

StudyTerminal::StudyTerminal(std::ostream &out, std::ostream &errors, bool quiet, int columns)
    : out(out), errors(errors), prints(ranks::mine() == 0 && !quiet), columns(columns), bar(out)
{
}

void StudyTerminal::line(const std::string &text)
{
  bar.show(""); // what it says is out of date
  if (prints)
    out << text << std::endl;
}

void StudyTerminal::warn(const std::string &label, const std::string &message)
{
  if (warned.insert(message).second && ranks::mine() == 0)
    bar.print_above(errors, "warning: " + (label.empty() ? "" : label + ": ") + message);
}

void StudyTerminal::warn_once_of_its_kind(const std::string &label, const std::string &message)
{
  std::string kind;
  std::copy_if(message.begin(), message.end(), std::back_inserter(kind), [](char c) { return c > '9' || c == ' '; });
  if (first_of_kind.emplace(kind, label).first->second == label)
    warn(label, message);
}

void StudyTerminal::progress(std::size_t over, std::size_t running, std::size_t all)
{
  const std::chrono::steady_clock::time_point now = std::chrono::steady_clock::now();
  if (!over_at_start)
    std::tie(over_at_start, start) = std::tie(over, now);
  if (over != last_over)
    std::tie(last_over, last_end) = std::tie(over, now);
  if (!prints || columns == 0)
    return;

  std::string text = gauge(static_cast<double>(over), static_cast<double>(all), bar_width) + " " +
                     std::to_string(over) + " of " + std::to_string(all) + ", " + std::to_string(running) + " running";
  const double so_far = std::chrono::duration<double>(now - start).count();
  const double each =
      std::chrono::duration<double>(last_end - start).count() / static_cast<double>(over - *over_at_start);
  if (const double left = each * static_cast<double>(all - *over_at_start) - so_far; over > *over_at_start && left > 0)
    text += ", about " + clock_time(left) + " left";
  else
    text += ", " + clock_time(so_far) + " so far";
  bar.show(text.substr(0, columns - 1));
}

void StudyTerminal::table(const StudyTable &table)
{
  const std::vector<std::string> results = table.chief_results();
  std::vector<std::vector<std::string>> lines{mapped(table.entries, &StudyTable::Entry::name)};
  lines[0].emplace_back("status");
  boost::push_back(lines[0], results);
  for (std::size_t k = 0; k < std::min(table.rows.size(), most_rows); ++k)
  {
    std::vector<std::string> &cells = lines.emplace_back();
    for (const StudyTable::Entry &entry : table.entries)
      cells.push_back(shortened(entry.texts[k]));
    cells.push_back(name_of(table.rows[k].status));
    for (const std::string &name : results)
    {
      const std::optional<double> value = figure(table.rows[k].results, name);
      cells.push_back(value ? rounded(*value, 6) : "-");
    }
  }

  std::vector<std::size_t> widths(lines[0].size());
  for (const std::vector<std::string> &cells : lines)
    for (std::size_t k = 0; k < cells.size(); ++k)
      widths[k] = std::max(widths[k], width_of(cells[k]));
  std::string text;
  for (const std::vector<std::string> &cells : lines)
  {
    text += "\n";
    for (std::size_t k = 0; k < cells.size(); ++k)
      text += std::string(2 + widths[k] - width_of(cells[k]), ' ') + cells[k];
  }
  if (table.rows.size() > most_rows)
    text += "\n  and " + std::to_string(table.rows.size() - most_rows) + " more";
  line(text + "\n");
}
} // namespace eddyheat::design

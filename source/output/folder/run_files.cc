#include <eddyheat/output/folder/run_files.h>

#include <eddyheat/input/syntax/text_file.h>
#include <eddyheat/output/history.h>
#include <eddyheat/output/snapshots.h>

#include <boost/algorithm/string/replace.hpp>

namespace eddyheat::run_files
{
std::string of(const Line &line)
{
  return "line-" + boost::replace_all_copy(line.name, "/", "%2F") + ".csv";
}

Folder::Names of(const Case &problem)
{
  std::set<std::string> names{summary, History::steps_file, convergence, report};
  if (problem.coupling.gauss_seidel)
    names.insert(History::iterations_file);
  if (problem.transforms())
    names.insert(case_depth);
  for (const Line &line : problem.lines)
    names.insert(of(line));
  return [names, is_snapshot = SnapshotSeries::files()](const std::string &name)
  { return names.count(name) > 0 || is_snapshot(name); };
}

std::string resolved_beside(const std::set<std::string> &inputs)
{
  std::string name = resolved;
  for (int number = 2; inputs.count(name) > 0; ++number)
    name = "resolved-" + std::to_string(number) + ".prm";
  return name;
}

bool is_page_of_check(const std::filesystem::path &folder)
{
  const std::string page = input::bytes_of(folder / check_page);
  return !page.empty() && page == input::bytes_of(folder / report);
}
} // namespace eddyheat::run_files

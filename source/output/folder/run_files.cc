#include <eddyheat/output/folder/run_files.h>

#include <eddyheat/output/history.h>
#include <eddyheat/output/snapshots.h>

#include <fstream>
#include <sstream>

namespace eddyheat::run_files
{
std::string of(const Line &line)
{
  std::string name = "line-";
  for (const char c : line.name)
    name += c == '/' ? "%2F" : std::string(1, c);
  return name + ".csv";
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
  const auto text_of = [&](const char *name)
  { return (std::ostringstream() << std::ifstream(folder / name).rdbuf()).str(); };
  const std::string page = text_of(check_page);
  return !page.empty() && page == text_of(report);
}
} // namespace eddyheat::run_files

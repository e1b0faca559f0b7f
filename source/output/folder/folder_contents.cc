#include <eddyheat/output/folder/folder_contents.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/output/folder/run_files.h>

#include <nlohmann/json.hpp>

#include <fstream>
#include <regex>

namespace eddyheat
{
namespace fs = std::filesystem;

namespace
{
/// Without links to folders.
std::vector<fs::path> subfolders(const fs::path &folder)
{
  std::vector<fs::path> found;
  for (const fs::directory_entry &entry : fs::directory_iterator(folder))
    if (entry.is_directory() && !entry.is_symlink())
      found.push_back(entry.path());
  return found;
}
} // namespace

std::map<long, fs::path> folders_aside(const fs::path &folder)
{
  std::map<long, fs::path> found;
  const std::regex pattern(R"(earlier-([1-9]\d{0,8}))");
  for (const fs::path &path : subfolders(folder))
  {
    const std::string name = path.filename();
    if (std::smatch match; std::regex_match(name, match, pattern))
      found[std::stol(match[1])] = path;
  }
  return found;
}

fs::path create_folder_aside(const fs::path &folder)
{
  const std::map<long, fs::path> others = folders_aside(folder);
  for (long number = others.empty() ? 1 : others.rbegin()->first + 1;; ++number)
    if (fs::path path = folder / ("earlier-" + std::to_string(number));
        !fs::exists(fs::symlink_status(path)) && fs::create_directory(path))
      return path;
}

// Each such name has an equals sign.
std::vector<FileSet> runs_in(const fs::path &folder)
{
  std::vector<FileSet> runs;
  for (const fs::path &path : subfolders(folder))
    if (path.filename().string().find('=') != std::string::npos)
      runs.push_back({path, run_files::manifest});
  return runs;
}

bool has_results(const FileSet &files)
{
  const auto is_result = [&](const std::string &name)
  { return name[0] != '.' && !(name == run_files::report && run_files::is_page_of_check(files.folder)); };
  return any_of(files.names(), is_result);
}

bool is_finished(const FileSet &run)
{
  const auto summary = nlohmann::json::parse(std::ifstream(run.folder / run_files::summary), nullptr, false);
  return summary.contains("status") && summary["status"] == "done";
}

bool can_be_resumed(const FileSet &run)
{
  return run.names().count(run_files::checkpoint) > 0 && !is_finished(run);
}
} // namespace eddyheat

#include <eddyheat/output/folder/file_set.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/output/folder/run_files.h>

#include <fcntl.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <regex>

namespace eddyheat
{
namespace fs = std::filesystem;

namespace
{
void flush_file(const fs::path &file)
{
  const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    return;
  const int fault = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  if (fault != 0 && fault != EINVAL) // which says that the file system cannot be asked
    throw fs::filesystem_error("fsync", file, {fault, std::generic_category()});
}

void link_or_copy(const fs::path &from, const fs::path &to)
{
  std::error_code error;
  fs::create_hard_link(from, to, error);
  if (!error)
    return;
  fs::copy(from, to, fs::copy_options::copy_symlinks);
  flush_file(to);
}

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

std::set<std::string> FileSet::names() const
{
  std::set<std::string> found;
  std::ifstream stream(folder / manifest);
  std::error_code ignored;
  for (std::string name; std::getline(stream, name);)
    if (const fs::file_status status = fs::symlink_status(folder / name, ignored);
        name.find('/') == std::string::npos && fs::exists(status) && !fs::is_directory(status))
      found.insert(name);
  return found;
}

void FileSet::link_into(const fs::path &target) const
{
  fs::create_directory(target);
  try
  {
    link_or_copy(folder / manifest, target / manifest);
    for (const std::string &name : names())
      link_or_copy(folder / name, target / name);
  }
  catch (const fs::filesystem_error &)
  {
    FileSet{target, manifest}.remove();
    throw;
  }
}

void FileSet::move_into(const fs::path &target) const
{
  const std::set<std::string> moving = names();
  fs::create_directory(target);
  for (const std::string &name : FileSet{target, manifest}.names())
    if (moving.count(name) == 0)
      fs::remove(target / name);
  const auto move = [&](const std::string &name)
  {
    fs::rename(folder / name, target / name);
    fs::remove(folder / name); // renaming does nothing to two links of one file
  };
  for (const std::string &name : moving)
    move(name);
  move(manifest);
  rmdir(folder.c_str()); // if it is empty
}

void FileSet::remove() const
{
  const std::set<std::string> listed = names();
  // No summary may say "done" beside a part of the files.
  if (listed.count(run_files::summary) > 0)
    fs::remove(folder / run_files::summary);
  for (const std::string &name : listed)
    fs::remove(folder / name);
  fs::remove(folder / manifest);
  rmdir(folder.c_str()); // if it is empty
}

void FileSet::flush() const
{
  for (const std::string &name : names())
    flush_file(folder / name);
  flush_file(folder);
}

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

#include <eddyheat/output/folder/file_set.h>

#include <eddyheat/output/folder/run_files.h>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>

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
} // namespace eddyheat

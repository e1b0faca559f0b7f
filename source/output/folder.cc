#include <eddyheat/output/folder.h>

#include <eddyheat/base/errors.h>
#include <eddyheat/base/ranks.h>

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>

namespace eddyheat
{
namespace fs = std::filesystem;

namespace
{
void on_first_rank(const std::function<void()> &work)
{
  ranks::collectively(
      [&]
      {
        if (ranks::mine() == 0)
          work();
      });
}

bool put(const fs::path &file, const std::string &text, std::ios::openmode mode)
{
  std::ofstream stream(file, mode | std::ios::binary);
  stream << text;
  stream.close();
  return !stream.fail();
}

RunError failure(const std::string &action, const fs::path &file, const std::string &reason)
{
  return RunError(describe({}, "cannot " + action + " " + file.string() + ": " + reason,
                           "Make room there, or choose another folder with --output"));
}

/// A link counts too, wherever it leads.
bool is_taken(const fs::path &file)
{
  std::error_code error;
  return fs::exists(fs::symlink_status(file, error));
}
} // namespace

Folder::Folder(fs::path path, std::string manifest, const Names &wanted)
    : place(std::move(path)), manifest(std::move(manifest))
{
  const auto inspect = [&]
  {
    std::error_code error;
    fs::create_directories(place, error);
    if (!error && access(place.c_str(), R_OK | W_OK | X_OK) != 0)
      error.assign(errno, std::generic_category());
    if (error)
      throw RunError("cannot write to the folder " + place.string() + ": " + error.message());
    read_manifest();
    for (const fs::directory_entry &entry : fs::directory_iterator(place))
      if (wanted(entry.path().filename()))
        refuse_if_foreign(entry.path().filename());
  };
  try
  {
    on_first_rank(inspect);
  }
  catch (const RunError &error)
  {
    throw InputError({}, error.what(), "Move what is in the way, or choose another folder with --output");
  }
}

void Folder::claim(const std::set<std::string> &names)
{
  on_first_rank(
      [&]
      {
        for (const std::string &name : names)
          refuse_if_foreign(name);
        const std::size_t before = ours.size();
        ours.insert(names.begin(), names.end());
        if (ours.size() > before)
          write_manifest();
      });
}

void Folder::remove(const Names &stale)
{
  on_first_rank(
      [&]
      {
        for (const std::string &name : std::set<std::string>(ours))
          if (stale(name))
          {
            std::error_code error;
            fs::remove(place / name, error);
            if (error)
              throw failure("remove", place / name, error.message());
            ours.erase(name);
          }
        write_manifest();
      });
}

void Folder::write(const std::string &name, const std::string &text)
{
  claim({name});
  on_first_rank([&] { replace(name, text); });
}

void Folder::append(const std::string &name, const std::string &text) const
{
  on_first_rank(
      [&]
      {
        if (!put(place / name, text, std::ios::app))
          throw failure("write", place / name, std::strerror(errno));
      });
}

void Folder::replace(const std::string &name, const std::string &text, int writer) const
{
  const fs::path draft = place / (manifest + ".draft" + std::to_string(writer * ranks::count() + ranks::mine()));
  if (!put(draft, text, std::ios::trunc) || std::rename(draft.c_str(), (place / name).c_str()) != 0)
  {
    const std::string reason = std::strerror(errno);
    unlink(draft.c_str());
    throw failure("write", place / name, reason);
  }
}

void Folder::read_manifest()
{
  std::ifstream stream(place / manifest);
  // A file that is gone is no longer ours, so the user may put another in its place.
  for (std::string name; std::getline(stream, name);)
    if (name.find('/') == std::string::npos && is_taken(place / name) && !fs::is_directory(place / name))
      ours.insert(name);
}

void Folder::write_manifest() const
{
  std::string text;
  for (const std::string &name : ours)
    text += name + "\n";
  replace(manifest, text);
}

void Folder::refuse_if_foreign(const std::string &name) const
{
  if (ours.count(name) == 0 && is_taken(place / name))
    throw RunError((place / name).string() + " would be overwritten, and no earlier run wrote it");
}
} // namespace eddyheat

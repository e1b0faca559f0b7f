#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <string>

namespace eddyheat
{
/// The output folder. A manifest in it lists the files that the program wrote, and no others are ever replaced.
/// Functions that all ranks call together throw on all of them; the others throw a RunError on the calling rank.
class Folder
{
public:
  using Names = std::function<bool(const std::string &)>;

  /// Creates the folder if need be. Throws InputError, with nothing changed, if it cannot be written or if it holds a
  /// file that is `wanted` but not in the manifest. All ranks.
  Folder(std::filesystem::path path, std::string manifest, const Names &wanted);

  /// Enters files into the manifest, before they are written. All ranks.
  void claim(const std::set<std::string> &names);

  /// Removes those of the manifest's files that are `stale`. All ranks.
  void remove(const Names &stale);

  /// Claims a file and writes the first rank's text to it. All ranks.
  void write(const std::string &name, const std::string &text);

  /// Adds the first rank's text to a claimed file. All ranks.
  void append(const std::string &name, const std::string &text) const;

  /// Writes a claimed file from this rank. A reader finds the old text or the new, never a part.
  /// Threads that write at the same time must differ in `writer`.
  void replace(const std::string &name, const std::string &text, int writer = 0) const;

  const std::filesystem::path &path() const { return place; }

private:
  void read_manifest();
  void write_manifest() const;
  void refuse_if_foreign(const std::string &name) const;

  std::filesystem::path place;
  std::string manifest;
  std::set<std::string> ours; ///< known to the first rank only
};
} // namespace eddyheat

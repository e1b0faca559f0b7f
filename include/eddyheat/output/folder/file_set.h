#pragma once

#include <filesystem>
#include <set>
#include <string>

namespace eddyheat
{
/// The files that a manifest lists in its folder. The functions do not communicate, and throw filesystem_error.
struct FileSet
{
  std::filesystem::path folder;
  std::string manifest;

  /// Those that are there. One that is gone no longer counts, so the user may put another in its place.
  std::set<std::string> names() const;

  /// The listed file that holds their Provenance.
  std::string provenance_name() const { return manifest + "-case"; }

  /// Gives them and the manifest a second name in another folder, which takes no room. Where the file system has no
  /// hard links it copies them. If that fails, nothing of it is left.
  void link_into(const std::filesystem::path &target) const;

  /// Moves them and the manifest to another folder, in place of what the manifest there lists.
  void move_into(const std::filesystem::path &target) const;

  /// Removes them, the manifest, and the folder if that leaves it empty.
  void remove() const;

  /// Waits until they are on the disk.
  void flush() const;
};
} // namespace eddyheat

#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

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

// What an output folder holds. The functions do not communicate, and throw filesystem_error.

/// The subfolders earlier-N, by N.
std::map<long, std::filesystem::path> folders_aside(const std::filesystem::path &folder);

/// Makes another, with a higher number than all those.
std::filesystem::path create_folder_aside(const std::filesystem::path &folder);

/// Those of a study.
std::vector<FileSet> runs_in(const std::filesystem::path &folder);

/// Hidden files are none, and nor is the page of a check that stands in for a report.
bool has_results(const FileSet &files);

bool is_finished(const FileSet &run);

/// Whether it is unfinished and has a checkpoint.
bool can_be_resumed(const FileSet &run);
} // namespace eddyheat

#pragma once

#include <eddyheat/base/dimension.h>
#include <eddyheat/coupling/recorder.h>
#include <eddyheat/output/folder/folder.h>

#include <future>

namespace eddyheat
{
/// The snapshots of a run, and the file that lists them. Another thread encodes and writes each, while the run goes on.
/// All ranks call the functions together, but for the last.
class SnapshotSeries
{
public:
  SnapshotSeries(Folder &folder, Dimension dimension) : folder(folder), dimension(dimension) {}

  static Folder::Names files();

  /// Waits only for the one before.
  void add(double time, Snapshot snapshot);

  /// Lists the last snapshot once it is whole, or throws the RunError of its writing.
  void complete();
  void complete_if_written();

  /// Forgets all. Their files are for the caller to remove.
  void clear();

  /// Saves the list once the last one is whole, or restores it.
  void serialize(Archive &archive);

  /// After restoring: lists those whose files are still there, and returns the number of the others.
  int list_restored();

  bool has_time(double time) const;

  /// The files of snapshots that come after those in the list.
  Folder::Names later_files() const;

  /// As complete(), with no word from other ranks. If there are any, the last snapshot is not listed.
  void salvage();

private:
  std::string listing() const;

  Folder &folder;
  Dimension dimension;
  std::vector<std::pair<double, std::string>> listed; ///< with no name where the file is gone
  std::future<void> writing;                          ///< of the last one
};

/// Whether a snapshot may have a file of that name, for a stem that matches the regular expression.
Folder::Names snapshot_files(const std::string &stem_pattern);

/// Writes the mesh of a check, under a manifest of its own so that a run's results stay. Returns the file to open.
std::filesystem::path write_mesh(const std::filesystem::path &path, Dimension dimension, const Snapshot &mesh);
} // namespace eddyheat

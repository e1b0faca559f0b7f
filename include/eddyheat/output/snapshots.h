#pragma once

#include <eddyheat/base/dimension.h>
#include <eddyheat/coupling/recorder.h>
#include <eddyheat/output/folder.h>

namespace eddyheat
{
/// Writes STEM.vtu or, on several ranks, STEM.RANK.vtu from each that has cells and STEM.pvtu. Returns the name of the
/// file to open. All ranks.
std::string write_snapshot(Folder &folder, const std::string &stem, Dimension dimension, const Snapshot &snapshot);

/// Whether write_snapshot() may write a file of that name, for a stem that matches the regular expression.
Folder::Names snapshot_files(const std::string &stem_pattern);

/// Writes the mesh of a check, under a manifest of its own so that a run's results stay. Returns the file to open.
std::filesystem::path write_mesh(const std::filesystem::path &path, Dimension dimension, const Snapshot &mesh);
} // namespace eddyheat

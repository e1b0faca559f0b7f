#pragma once

#include <eddyheat/output/folder/file_set.h>

#include <map>
#include <vector>

/// What an output folder holds. The functions do not communicate, and throw filesystem_error.
namespace eddyheat
{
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

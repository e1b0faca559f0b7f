#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/output/folder/folder.h>

/// The names of the files in a run's folder.
namespace eddyheat::run_files
{
constexpr const char *summary = "summary.json", *resolved = "resolved.prm", *convergence = "convergence.csv",
                     *case_depth = "case-depth.csv", *report = "report.html", *checkpoint = "checkpoint",
                     *check_page = "check.html";

/// The lists of the files that a run and a check have written.
constexpr const char *manifest = ".eddyheat-run", *manifest_of_check = ".eddyheat-check";

std::string of(const Line &line);

/// All that a run of the case may write, but its checkpoint and its resolved input.
Folder::Names of(const Case &problem);

/// resolved.prm or, if that is among the folder's `inputs`, the first of resolved-2.prm, ... that is not.
std::string resolved_beside(const std::set<std::string> &inputs);

/// Whether the folder's report only stands in for one, as a copy of the page of a check. It does not communicate.
bool is_page_of_check(const std::filesystem::path &folder);
} // namespace eddyheat::run_files

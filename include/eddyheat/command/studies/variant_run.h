#pragma once

#include <eddyheat/command/processes/child_process.h>
#include <eddyheat/command/studies/variant.h>

/// The command line of a study's child process, and the interpretation of its result.
namespace eddyheat::design
{
/// The child's arguments.
std::vector<std::string> call_of(const Run &run, const Arguments &study);

/// Without results or a folder. `shares_memory` says whether other runs had a part of the budget.
Outcome outcome_of(const ProcessResult &ending, bool interrupted, bool shares_memory);

/// Whether a child that was to resume should try again from the start. Lack of memory is no reason to drop a
/// checkpoint.
bool refuses_checkpoint(const ProcessResult &ending);
} // namespace eddyheat::design

#pragma once

#include <eddyheat/command/arguments.h>

namespace eddyheat
{
/// Runs or checks the variants of --sweep and the trials of --seek, each as a process of its own.
/// Throws InputError if all are refused, and RunError once the others are over if any has not come to its end.
void study_case(const Arguments &arguments);
} // namespace eddyheat

#pragma once

#include <eddyheat/command/arguments.h>
#include <eddyheat/input/read_case.h>
#include <eddyheat/output/terminal/terminal.h>

namespace eddyheat
{
/// Meshes the case without solving it, and says what is to be expected. Throws InputError or RunError.
void check_case(const Input &input, const Arguments &arguments, Terminal &terminal);
} // namespace eddyheat

#pragma once

#include <eddyheat/case/case.h>

#include <nlohmann/json.hpp>

namespace eddyheat::meshing
{
/// Runs the case's .geo file in a sandbox and meshes it. Returns what mesh_content() does, and throws InputError, also
/// for a script that would start a program. Collective.
nlohmann::json script_content(const Case &problem);
} // namespace eddyheat::meshing

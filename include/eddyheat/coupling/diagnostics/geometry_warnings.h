#pragma once

#include <eddyheat/coupling/discrete_problem.h>

namespace eddyheat
{
/// The mesh's own warnings, and those of what is allowed but rarely meant: a coil that cuts into a metal part, a probe
/// that just misses the heated regions, stranded turns that are much thicker than their skin, a mesh above Maximum
/// unknowns, and a size that suggests a wrong unit. That last is looked for in files, and if `of_shapes` in the
/// built-in shapes too. Collective.
std::vector<std::string> geometry_warnings(const DiscreteProblem &discrete, bool of_shapes);
} // namespace eddyheat

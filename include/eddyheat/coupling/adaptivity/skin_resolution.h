#pragma once

#include <eddyheat/coupling/discrete_problem.h>

namespace eddyheat
{
/// One over the mean thickness, in skin depths, of the cells at the conductors' surfaces. The mean is weighted by the
/// loss. Nothing if no resolved conductor takes any. For a field that is on. Collective.
std::optional<double> cells_per_skin_depth(const DiscreteProblem &discrete);
} // namespace eddyheat

#pragma once

#include <eddyheat/case/case.h>

/// The length scales of moving coils, in m.
namespace eddyheat::meshing
{
/// Sets each Motion::length.
void measure_motions(Case &problem);

/// The length of the shortest coil that moves past the region, if any does.
std::optional<double> scanning_length(const Case &problem, int region);

} // namespace eddyheat::meshing

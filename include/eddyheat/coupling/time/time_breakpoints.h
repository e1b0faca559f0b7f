#pragma once

#include <eddyheat/materials/property.h>

namespace eddyheat
{
/// Times within this share of a run count as the same.
constexpr double same_time = 1e-9;

/// The times up to `end` at which a property jumps or kinks: a table's rows, or what a search finds in a formula at
/// the `places`. A jump is given by the last time before it. A pulse shorter than 1/4096 of the run may be missed.
std::vector<double> time_breakpoints(const Property &property, double end, const std::vector<Vec3> &places = {Vec3{}});
} // namespace eddyheat

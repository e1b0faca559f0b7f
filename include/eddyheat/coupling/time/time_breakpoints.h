#pragma once

#include <eddyheat/materials/property.h>

namespace eddyheat
{
/// Times within this share of a run count as the same.
constexpr double same_time = 1e-9;

/// The times up to `end` at which a property jumps or kinks: a table's rows, or what a search finds in a formula at
/// the `places`. A jump is given by the last time before it. A pulse shorter than 1/4096 of the run may be missed.
std::vector<double> time_breakpoints(const Property &property, double end, const std::vector<Vec3> &places = {Vec3{}});

/// The times of those maxima and minima of a formula of time alone that a step of that `width` could pass over: within
/// half of it, the formula comes back on both sides by more than that share of its range.
std::vector<double> narrow_extrema(const Property &property, double end, double width, double share);
} // namespace eddyheat

#pragma once

#include <array>
#include <vector>

/// Geometric predicates for the outline of a revolved shape, whose corners are (r, z).
namespace eddyheat::input
{
using Polygon = std::vector<std::array<double, 2>>;

/// Positive if the corners run anticlockwise.
double signed_area(const Polygon &polygon);

/// Whether no edge crosses or touches another, but for neighbours at their corner.
bool is_simple(const Polygon &polygon);

/// Whether some inner point is further than `wall` from every edge that does not lie on the axis.
bool leaves_hollow(const Polygon &polygon, double wall);

/// Whether any two of that many copies, each `pitch` further along z, share an area.
bool copies_overlap(const Polygon &polygon, int copies, double pitch);
} // namespace eddyheat::input

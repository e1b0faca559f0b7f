#pragma once

#include <eddyheat/geometry/shapes/plane_figure.h>

namespace eddyheat::meshing
{
/// The part of a slab that one figure shows between two edges.
struct Span
{
  Edge left, right;
  int figure = 0;
};

/// A range of heights within which no edge ends or crosses another.
struct Slab
{
  double lower = 0, upper = 0;
  std::vector<Span> spans; ///< from left to right

  double area(const Span &span) const
  {
    return span.right.area_beside(lower, upper) - span.left.area_beside(lower, upper);
  }
};

/// The slab decomposition of overlapping figures, of which later ones hide earlier ones: rising, and without gaps.
std::vector<Slab> cut_into_slabs(const std::vector<PlaneFigure> &figures);
} // namespace eddyheat::meshing

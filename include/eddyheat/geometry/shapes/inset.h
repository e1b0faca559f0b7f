#pragma once

#include <eddyheat/geometry/shapes/plane_figure.h>

#include <optional>

namespace eddyheat::meshing
{
/// An anticlockwise polygon with every edge moved inwards by `distance`, but for those on the axis x = 0. Edges that
/// shrink away are dropped. Empty if what is left is not one simple polygon.
std::optional<Loop> inset(const Loop &outline, double distance);
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/base/tensor_product.h>

#include <functional>

namespace eddyheat::meshing
{
/// A hexahedral part of a cell, given by a cubic lattice of points. Its faces may be collapsed.
struct CellPart
{
  struct Point
  {
    Vec3 unit, position; ///< in the cell's unit coordinates, and in space
  };

  int subdivisions = 2;      ///< at least 2
  std::vector<Point> points; ///< first direction fastest
};

/// The signed distance from a surface, roughly.
using LevelSet = std::function<double(const Vec3 &)>;

/// Removes from `parts` what lies on the negative side of the surface, and returns that. The new faces are within about
/// `tolerance` of the surface, unless that would take parts smaller than an eighth of those given.
std::vector<CellPart> cut_off(std::vector<CellPart> &parts, const LevelSet &surface, double tolerance);
} // namespace eddyheat::meshing

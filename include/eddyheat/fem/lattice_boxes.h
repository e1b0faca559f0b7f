#pragma once

#include <eddyheat/fem/element.h>
#include <eddyheat/fem/material_points.h>

namespace eddyheat
{
/// The boxes between an element's nodes, each taken as a lowest-order cell with constant coefficients.
/// Preconditioners are assembled from them.
class LatticeBoxes
{
public:
  struct Box
  {
    int material_point;        ///< the nearest one, counted from the cell's first
    std::vector<int> unknowns; ///< the element's, in the order of the lowest-order element of its kind
    Vec3 widths;               ///< in unit coordinates
  };

  LatticeBoxes(const Element &element, const MaterialPoints &points);

  const std::vector<Box> &boxes() const { return all; }

  /// Each box's middle, and its three edges as the tangents.
  std::vector<Frame> frames(int cell) const;

private:
  const AdaptiveMesh &mesh;
  Grid middles;
  std::vector<Box> all;
};
} // namespace eddyheat

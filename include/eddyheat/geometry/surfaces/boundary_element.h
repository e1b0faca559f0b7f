#pragma once

#include <eddyheat/mesh/adaptive_mesh.h>

#include <tuple>

namespace eddyheat
{
/// A 3D boundary element: a rectangle from repeated anisotropic bisection of a face of the SurfaceTopology.
struct BoundaryElement
{
  /// The face's coordinates run from 0 to this.
  static constexpr int whole = 1 << 16;

  int face = 0;
  std::array<int, 2> lower{0, 0}, upper{whole, whole};

  int width(int direction) const { return upper[direction] - lower[direction]; }

  /// The face's coordinate, from 0 to 1, at a share of the way across.
  double on_face(int direction, double share) const { return (lower[direction] + share * width(direction)) / whole; }

  bool operator<(const BoundaryElement &other) const
  {
    return std::tie(face, lower, upper) < std::tie(other.face, other.lower, other.upper);
  }
  bool operator==(const BoundaryElement &other) const { return !(*this < other || other < *this); }
};

/// Takes a mark for each element and direction. Two halves are joined again if both are to be coarsened in their
/// direction, and neither is to be refined. The result is sorted, as `elements` must be.
std::vector<BoundaryElement> adapted(const std::vector<BoundaryElement> &elements, const std::vector<Mark> &marks);
} // namespace eddyheat

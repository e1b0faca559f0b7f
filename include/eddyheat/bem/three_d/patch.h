#pragma once

#include <eddyheat/base/pose.h>

#include <vector>

namespace eddyheat::bem
{
/// A boundary element in space: a polynomial map of the unit square, whose tangents' cross product points into the air.
struct Patch
{
  static constexpr int most_degree = 4;

  /// Through its points on a square Gauss-Lobatto lattice, in which u runs fastest.
  explicit Patch(const std::vector<Vec3> &nodes);

  struct Point
  {
    Vec3 position, along_u, along_v;

    /// As long as the area for each unit of the square.
    Vec3 normal() const { return cross(along_u, along_v); }
  };
  Point at(double u, double v) const;

  Patch placed(const Pose &pose) const;

  /// The factor of (u - 1/2)^i (v - 1/2)^j is powers[j][i].
  std::array<std::array<Vec3, most_degree + 1>, most_degree + 1> powers{};
};

/// A quadrature point of the unit square.
struct Node
{
  double u, v, weight;
};

/// A rectangle within the unit square.
struct Window
{
  std::array<double, 2> lower{0, 0}, upper{1, 1};

  /// The product of Gauss rules of n points.
  void write_nodes(int n, std::vector<Node> &nodes) const;

  Window half(int direction, int side) const;
};

/// A bounding sphere of a window of a patch.
struct Ball
{
  Ball(const Patch &patch, const Window &window);

  Vec3 centre;
  double radius;
  int longer; ///< the direction of the window's longer side
};

/// The distance, in radii of that sphere, beyond which an n-point Gauss rule has about that relative error.
double clearance_for(double accuracy, int n);

/// Quadrature for a 1/r singularity at a point of the patch: four triangles round it, in polar coordinates whose angle
/// is stretched as far as the triangle is flat. The angle is cut into steps no longer than `step`.
std::vector<Node> polar_nodes(const Patch &patch, double u, double v, int n, double step);
} // namespace eddyheat::bem

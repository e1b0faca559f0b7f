#pragma once

#include <eddyheat/base/vec3.h>

namespace eddyheat
{
/// A mesh's coordinates are (x, y, 0) in planar, (r, z, 0) in axisymmetric and (x, y, z) in 3D.
enum class Dimension
{
  planar,
  axisymmetric,
  three_d
};

inline int n_directions(Dimension dimension)
{
  return dimension == Dimension::three_d ? 3 : 2;
}

/// From a mesh's coordinates to (x, y, z). The axisymmetric section lies in the half plane y = 0, x > 0.
inline Vec3 to_space(Dimension dimension, const Vec3 &p)
{
  return dimension == Dimension::axisymmetric ? Vec3{p[0], 0, p[1]} : p;
}

/// The inverse of to_space().
inline Vec3 to_mesh(Dimension dimension, const Vec3 &p)
{
  return dimension == Dimension::axisymmetric ? Vec3{p[0], p[2], 0} : p;
}
} // namespace eddyheat

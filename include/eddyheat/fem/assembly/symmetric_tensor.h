#pragma once

#include <eddyheat/base/vec3.h>

namespace eddyheat
{
/// A symmetric 3 x 3 matrix, in the six numbers that cell kernels keep for each point.
struct SymmetricTensor
{
  Vec3 diagonal{};
  Vec3 across{}; ///< entry d joins the two other directions

  /// `scale` times the scalar products of three vectors.
  static SymmetricTensor of_products(double scale, const std::array<Vec3, 3> &v)
  {
    return {scale * Vec3{dot(v[0], v[0]), dot(v[1], v[1]), dot(v[2], v[2])},
            scale * Vec3{dot(v[1], v[2]), dot(v[0], v[2]), dot(v[0], v[1])}};
  }

  double operator()(int i, int j) const { return i == j ? diagonal[i] : across[3 - i - j]; }

  /// Replaces (x, y, z) by `factor` times its product with the matrix.
  template <class Factor, class Number>
  void transform(Factor factor, Number &x, Number &y, Number &z) const
  {
    const Number a = x, b = y, c = z;
    x = factor * (diagonal[0] * a + across[2] * b + across[1] * c);
    y = factor * (across[2] * a + diagonal[1] * b + across[0] * c);
    z = factor * (across[1] * a + across[0] * b + diagonal[2] * c);
  }
};
} // namespace eddyheat

#pragma once

#include <eddyheat/base/vec3.h>

namespace eddyheat
{
/// A rigid displacement from a body's position in the input: a rotation about z and a translation along it.
struct Pose
{
  double angle = 0, shift = 0; ///< rad, m

  /// Rotates a real or complex vector.
  template <class Number>
  std::array<Number, 3> turned(const std::array<Number, 3> &v) const
  {
    const double c = std::cos(angle), s = std::sin(angle);
    return {c * v[0] - s * v[1], s * v[0] + c * v[1], v[2]};
  }
  Vec3 placed(const Vec3 &point) const { return turned(point) + Vec3{0, 0, shift}; }

  /// This pose relative to the other.
  Pose seen_from(const Pose &other) const { return {angle - other.angle, shift - other.shift}; }
  Pose inverse() const { return {-angle, -shift}; }

  bool operator==(const Pose &other) const { return angle == other.angle && shift == other.shift; }
};
} // namespace eddyheat

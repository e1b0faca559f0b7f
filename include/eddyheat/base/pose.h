#pragma once

#include <eddyheat/base/vec3.h>

namespace eddyheat
{
/// Where a body is, from where it is drawn: turned round the z axis, and shifted along it.
struct Pose
{
  double angle = 0, shift = 0; ///< rad, m

  /// A direction, of real or complex components.
  template <class Number>
  std::array<Number, 3> turned(const std::array<Number, 3> &v) const
  {
    const double c = std::cos(angle), s = std::sin(angle);
    return {c * v[0] - s * v[1], s * v[0] + c * v[1], v[2]};
  }
  Vec3 placed(const Vec3 &point) const { return turned(point) + Vec3{0, 0, shift}; }

  /// As a body with the other pose sees it.
  Pose seen_from(const Pose &other) const { return {angle - other.angle, shift - other.shift}; }
  Pose inverse() const { return {-angle, -shift}; }

  bool operator==(const Pose &other) const { return angle == other.angle && shift == other.shift; }
};
} // namespace eddyheat

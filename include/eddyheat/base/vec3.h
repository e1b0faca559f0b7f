#pragma once

#include <array>
#include <cmath>
#include <complex>

namespace eddyheat
{
using Complex = std::complex<double>;

/// A point or a direction. Two-dimensional code leaves the last component zero.
using Vec3 = std::array<double, 3>;

/// The peak phasors of a vector's components.
using ComplexVec3 = std::array<Complex, 3>;

inline Vec3 operator+(const Vec3 &a, const Vec3 &b)
{
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Vec3 operator-(const Vec3 &a, const Vec3 &b)
{
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Vec3 operator*(double s, const Vec3 &a)
{
  return {s * a[0], s * a[1], s * a[2]};
}
inline double dot(const Vec3 &a, const Vec3 &b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline double length(const Vec3 &a)
{
  return std::sqrt(dot(a, a));
}

inline Vec3 normalised(const Vec3 &a)
{
  return (1 / length(a)) * a;
}

/// The unit vector along a coordinate.
inline Vec3 unit_vector(int direction)
{
  Vec3 result{};
  result[direction] = 1;
  return result;
}

inline Vec3 cross(const Vec3 &a, const Vec3 &b)
{
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// The square of a phasor vector's peak magnitude.
inline double squared_magnitude(const ComplexVec3 &a)
{
  return std::norm(a[0]) + std::norm(a[1]) + std::norm(a[2]);
}
} // namespace eddyheat

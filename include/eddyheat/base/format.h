#pragma once

#include <eddyheat/base/vec3.h>

#include <sstream>
#include <string>

namespace eddyheat
{
/// A number for a message, to that many significant digits.
inline std::string rounded(double value, int digits = 3)
{
  std::ostringstream text;
  text.precision(digits);
  text << value;
  return text.str();
}

/// A point likewise.
inline std::string rounded(const Vec3 &point)
{
  const auto coordinate = [&](int d) { return rounded(std::abs(point[d]) > 1e-9 * length(point) ? point[d] : 0.0, 4); };
  return "(" + coordinate(0) + ", " + coordinate(1) + ", " + coordinate(2) + ")";
}
} // namespace eddyheat

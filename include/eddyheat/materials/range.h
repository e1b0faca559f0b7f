#pragma once

#include <limits>

namespace eddyheat
{
/// The values that a quantity can physically take. None holds NaN or an infinity.
struct Range
{
  double lowest, highest; ///< both included
  const char *wording;    ///< completes "it must be ..."

  bool holds(double value) const { return value >= lowest && value <= highest; }
};

namespace ranges
{
constexpr double largest = std::numeric_limits<double>::max();
constexpr double smallest = std::numeric_limits<double>::min();

constexpr Range any{-largest, largest, "finite"};
constexpr Range positive{smallest, largest, "positive"};
constexpr Range not_negative{0, largest, "zero or positive"};
constexpr Range fraction{0, 1, "between 0 and 1"};
constexpr Range temperature{smallest, largest, "above 0 K"};
} // namespace ranges
} // namespace eddyheat

#pragma once

#include <array>
#include <optional>
#include <string>

namespace eddyheat
{
/// A multiple of a product of SI base units. Degrees Celsius count as kelvin: their offset is the caller's matter.
struct Unit
{
  std::array<int, 6> exponents{}; ///< of kg, m, s, A, K and rad

  /// Kept apart so that 26 mm is the same double as 0.026 m.
  double multiplier = 1, divisor = 1;

  double to_si(double number) const { return number * multiplier / divisor; }
  bool same_kind(const Unit &other) const { return exponents == other.exponents; }
};

/// Reads "kHz", "ohm mm^2/m", "J/(kg K)", "W/m2/K" or "%". All that follows a slash divides, up to the end of its
/// bracket. An empty text is the unit 1; a text that is no unit gives nothing.
std::optional<Unit> parse_unit(const std::string &text);

/// A number and the text after it, without surrounding spaces.
struct Measure
{
  double number;
  std::string unit;
};

/// Gives nothing unless `text` starts with a finite number.
std::optional<Measure> parse_measure(const std::string &text);
} // namespace eddyheat

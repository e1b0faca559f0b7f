#pragma once

#include <array>
#include <optional>
#include <string>

namespace eddyheat
{
/// A multiple of a product of SI base units. Degrees count as steps, to which a temperature adds temperature_offset().
struct Unit
{
  std::array<int, 6> exponents{}; ///< of kg, m, s, A, K and rad

  /// Kept apart so that 26 mm is the same double as 0.026 m.
  double multiplier = 1, divisor = 1;

  double to_si(double number) const { return number * multiplier / divisor; }
  bool same_kind(const Unit &other) const { return exponents == other.exponents; }
};

/// Reads "kHz", "ohm mm^2/m", "J/(kg K)", "W/m2/K", "%" or "amperes per metre". All that follows a slash divides, up to
/// the end of its bracket. An empty text is the unit 1; a text that is no unit gives nothing.
std::optional<Unit> parse_unit(const std::string &text);

/// A unit that is spelt out, with its names as symbols: "A/m" for "A_per_meter", "uohm-cm" for "microhm-cm", "°F" for
/// "degrees Fahrenheit". Names may have any letter case, and a plural. A text without one stays as it is.
std::string in_symbols(const std::string &unit);

/// The zero of C or °F, in any spelling, in kelvin; 0 for every other unit.
double temperature_offset(const std::string &unit);

/// A number and the text after it, without surrounding spaces.
struct Measure
{
  double number;
  std::string unit;
};

/// Gives nothing unless `text` starts with a finite number.
std::optional<Measure> parse_measure(const std::string &text);
} // namespace eddyheat

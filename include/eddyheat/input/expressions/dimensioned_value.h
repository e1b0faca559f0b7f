#pragma once

#include <eddyheat/base/units.h>

#include <stdexcept>
#include <vector>

namespace eddyheat::input
{
/// A fault in arithmetic, for a caller that knows where it was written.
class ArithmeticError : public std::invalid_argument
{
public:
  ArithmeticError(const std::string &cause, std::string remedy)
      : std::invalid_argument(cause), remedy(std::move(remedy))
  {
  }

  std::string remedy;
};

/// A number with its unit, for the arithmetic of constants. Every operation throws ArithmeticError if the units do not
/// fit or the result is not finite.
class DimensionedValue
{
public:
  /// `digits` must be a number and `symbol` a unit. `mark` is "rms", "peak" or empty.
  DimensionedValue(const std::string &digits, const std::string &symbol, const std::string &mark = "");

  /// One of math_functions().
  static DimensionedValue call(const std::string &function, const std::vector<DimensionedValue> &arguments);

  DimensionedValue operator-() const;
  DimensionedValue operator+(const DimensionedValue &other) const;
  DimensionedValue operator*(const DimensionedValue &other) const { return product(other, 1); }
  DimensionedValue operator/(const DimensionedValue &other) const { return product(other, -1); }
  DimensionedValue to_the(const DimensionedValue &exponent) const;

  /// As a user would type it, in the unit of its first term: "23 mm".
  std::string text() const;

  /// The number alone, in SI and kelvin.
  std::string si_text() const;

  bool is_of_kind(const Unit &other) const { return unit.same_kind(other); }
  bool is_celsius() const { return celsius != 0; }

  /// Whether it is in kelvin because one temperature in C was taken from another.
  bool is_difference() const { return has_cancelled && celsius == 0 && is_of_kind(*parse_unit("K")); }

  const std::string &mark() const { return rms_or_peak; }

private:
  DimensionedValue() = default;

  DimensionedValue product(const DimensionedValue &other, int sign) const;
  DimensionedValue with_value(long double si) const;
  bool is_plain() const { return is_of_kind({}); }
  std::string shown() const;
  void require_like(const DimensionedValue &other) const;
  void require_no_celsius() const;
  void take_si_unit(const std::array<int, 6> &exponents);

  long double value = 0; ///< SI, without the 273.15 K of Celsius. The spare digits keep round-off out of text().
  Unit unit;
  std::string symbol, rms_or_peak;
  std::string typed;       ///< its digits, unless it was computed
  long double celsius = 0; ///< how many times 273.15 K it lacks
  bool has_cancelled = false;
};
} // namespace eddyheat::input

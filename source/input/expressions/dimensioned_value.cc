#include <eddyheat/input/expressions/dimensioned_value.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/constants.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/materials/functions.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace eddyheat::input
{
namespace
{
constexpr int highest_power = 9; // a unit's power has one digit
constexpr const char *celsius_mend = "Give a step in K, as in '900 C - 50 K'";

/// Throws ArithmeticError for a wrong number of arguments.
long double apply_function(const std::string &name, const std::vector<long double> &x)
{
  const MathFunction<long double> &function = math_functions<long double>().at(name);
  if (const auto *of_list = std::get_if<3>(&function))
    return (*of_list)(x.data(), static_cast<int>(x.size()));
  if (x.size() != function.index() + 1)
    throw ArithmeticError(name + " takes " +
                              std::array{"one argument", "two arguments", "three arguments"}[function.index()],
                          "Write decimals with a point");
  return x.size() == 1   ? std::get<0>(function)(x[0])
         : x.size() == 2 ? std::get<1>(function)(x[0], x[1])
                         : std::get<2>(function)(x[0], x[1], x[2]);
}

/// With 15 digits, 20.1 + 0.2 is the number that 20.3 is where it is typed, so that surfaces meet exactly.
std::string decimal(long double number)
{
  std::array<char, 32> text{};
  const double shortened = number == 0 ? 0 : static_cast<double>(number);
  return {text.data(), std::to_chars(text.begin(), text.end(), shortened, std::chars_format::general, 15).ptr};
}

/// The number that stands for 0 C in °F, since an amount counts from there; 0 in every other unit.
long double freezing_point(const std::string &symbol)
{
  const double offset = temperature_offset(symbol);
  return offset == 0 || offset == zero_celsius ? 0 : 32;
}

std::string si_symbol(const Unit &unit)
{
  for (const char *symbol : {"", "Hz", "W", "J", "V", "ohm", "ohm m", "S/m", "F", "H", "T", "A/m", "m/s"})
    if (parse_unit(symbol)->same_kind(unit))
      return symbol;
  constexpr std::array<const char *, 6> bases{"kg", "m", "s", "A", "K", "rad"};
  std::string text;
  for (std::size_t i = 0; i < bases.size(); ++i)
    if (const int power = unit.exponents[i]; power != 0)
      text += std::string(" ") + bases[i] + (power == 1 ? "" : "^" + std::to_string(power));
  return normalise_spaces(text);
}
} // namespace

DimensionedValue::DimensionedValue(const std::string &digits, const std::string &symbol, const std::string &mark)
    : unit(parse_unit(symbol).value()), symbol(symbol), rms_or_peak(mark),
      celsius(temperature_offset(symbol) != 0 ? 1 : 0)
{
  long double number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  value = with_value((number - freezing_point(symbol)) * unit.multiplier / unit.divisor).value;
  typed = digits;
}

DimensionedValue DimensionedValue::with_value(long double si) const
{
  if (!std::isfinite(static_cast<double>(si)))
    throw ArithmeticError("it is not a finite number", "Look for a division by zero, or the root of a negative number");
  DimensionedValue result = *this;
  result.value = si;
  result.typed.clear();
  return result;
}

void DimensionedValue::take_si_unit(const std::array<int, 6> &exponents)
{
  if (any_of(exponents, [](int power) { return std::abs(power) > highest_power; }))
    throw ArithmeticError("its unit has a power above " + std::to_string(highest_power), "Check the units");
  unit = {exponents};
  symbol = si_symbol(unit);
}

std::string DimensionedValue::shown() const
{
  const std::string digits =
      typed.empty() ? decimal(value * unit.divisor / unit.multiplier + celsius * freezing_point(symbol)) : typed;
  return normalise_spaces(digits + " " + symbol + " " + rms_or_peak);
}

std::string DimensionedValue::text() const
{
  if (celsius != 0 && std::abs(celsius - 1) > 1e-12)
    throw ArithmeticError("a sum or a multiple of temperatures in C has no meaning", celsius_mend);
  return shown();
}

std::string DimensionedValue::si_text() const
{
  text();
  const bool is_as_typed = !typed.empty() && celsius == 0 && unit.multiplier == unit.divisor;
  return is_as_typed ? typed : decimal(value + celsius * zero_celsius);
}

void DimensionedValue::require_like(const DimensionedValue &other) const
{
  const std::string both = quote(shown()) + " and " + quote(other.shown());
  if (!is_of_kind(other.unit))
    throw ArithmeticError(both + " have units of different kinds",
                          symbol.empty() || other.symbol.empty() ? "Give each term its unit" : "Check the units");
  if (!mark().empty() && !other.mark().empty() && mark() != other.mark())
    throw ArithmeticError(both + " mix rms and peak", "Use one of the two");
}

void DimensionedValue::require_no_celsius() const
{
  if (celsius != 0)
    throw ArithmeticError("the temperature " + quote(shown()) + " cannot be a factor, since it is in C",
                          "Give it in K, or take another temperature from it");
}

DimensionedValue DimensionedValue::operator-() const
{
  DimensionedValue result = with_value(-value);
  if (!typed.empty())
    result.typed = typed[0] == '-' ? typed.substr(1) : "-" + typed;
  result.celsius = -celsius;
  return result;
}

DimensionedValue DimensionedValue::operator+(const DimensionedValue &other) const
{
  require_like(other);
  const long double sum = value + other.value;
  DimensionedValue result = with_value(std::abs(sum) < 1e-17 * std::abs(value) ? 0 : sum);
  result.rms_or_peak = mark().empty() ? other.mark() : mark();
  result.celsius = celsius + other.celsius;
  result.has_cancelled = has_cancelled || other.has_cancelled || (celsius != 0 && result.celsius == 0);
  if (celsius != 0 || other.celsius != 0)
  {
    result.take_si_unit(unit.exponents);
    result.symbol = result.celsius == 0 ? "K" : "C";
  }
  return result;
}

DimensionedValue DimensionedValue::product(const DimensionedValue &other, int sign) const
{
  if (sign > 0 && is_plain() && (!other.is_plain() || (symbol.empty() && !other.symbol.empty())))
    return other.product(*this, sign);
  DimensionedValue result = with_value(sign > 0 ? value * other.value : value / other.value);
  if (!mark().empty() && !other.mark().empty() && mark() != other.mark())
    throw ArithmeticError(quote(shown()) + " and " + quote(other.shown()) + " mix rms and peak", "Use one of the two");
  if (!other.mark().empty())
    result.rms_or_peak = mark().empty() && sign > 0 ? other.mark() : "";
  if (other.is_plain())
  {
    result.celsius = sign > 0 ? celsius * other.value : celsius / other.value;
    result.has_cancelled = has_cancelled || (celsius != 0 && result.celsius == 0);
    if (celsius != 0 && result.celsius == 0)
      result.symbol = "K";
    return result;
  }
  require_no_celsius();
  other.require_no_celsius();
  std::array<int, 6> exponents = unit.exponents;
  for (std::size_t i = 0; i < exponents.size(); ++i)
    exponents[i] += sign * other.unit.exponents[i];
  result.take_si_unit(exponents);
  return result;
}

DimensionedValue DimensionedValue::to_the(const DimensionedValue &exponent) const
{
  require_no_celsius();
  if (!exponent.is_plain())
    throw ArithmeticError("the exponent " + quote(exponent.shown()) + " has a unit", "Give a plain number");
  DimensionedValue result = with_value(std::pow(value, exponent.value));
  std::array<int, 6> exponents = unit.exponents;
  for (int &power : exponents)
  {
    const long double raised = std::clamp(power * exponent.value, -100.0L, 100.0L);
    if (std::abs(raised - std::round(raised)) > 1e-12)
      throw ArithmeticError("this root of " + quote(shown()) + " has no unit", "Check the units");
    power = static_cast<int>(std::round(raised));
  }
  result.take_si_unit(exponents);
  result.rms_or_peak.clear();
  return result;
}

DimensionedValue DimensionedValue::call(const std::string &function, const std::vector<DimensionedValue> &arguments)
{
  const auto is = [&](std::initializer_list<std::string_view> names) { return contains(names, function); };
  // floor(0.3/0.1) is 3.
  const auto in_si = [&](const DimensionedValue &x)
  {
    return is({"floor", "ceil", "round", "rint"}) ? DimensionedValue(decimal(x.value), "").value
                                                  : x.value + x.celsius * zero_celsius;
  };
  const std::vector<long double> numbers = mapped(arguments, in_si);
  const long double result = apply_function(function, numbers);
  const DimensionedValue &first = arguments[0];

  for (std::size_t k = function == "if" ? 2 : 1; k < arguments.size() && function != "pow"; ++k)
    arguments[k - 1].require_like(arguments[k]);
  // The one that is chosen stays as it was typed.
  if (is({"min", "max", "if"}))
    return arguments[function != "if" ? index_in(numbers, result) : numbers[0] != 0 ? 1 : 2];

  for (const DimensionedValue &argument : arguments)
    argument.require_no_celsius();
  if (function == "abs")
    return first.value < 0 ? -first : first;
  if (is({"sqrt", "pow"}))
    return first.to_the(function == "pow" ? arguments[1] : DimensionedValue("0.5", ""));

  // cos(90 deg) and mod(0.3, 0.1) are 0.
  const bool takes_angle = is({"sin", "cos", "tan"});
  const auto is_round_off = [&](long double rest) { return std::abs(rest) < 1e-15 * std::abs(numbers[0]); };
  if (is({"sum", "avg", "mod"}))
    return first.with_value(function == "mod" && (is_round_off(result) || is_round_off(result - numbers[1])) ? 0
                                                                                                             : result);
  if (!first.is_plain() && !is({"sign", "atan2"}) && !(takes_angle && first.is_of_kind(*parse_unit("rad"))))
    throw ArithmeticError(function + " cannot take " + quote(first.shown()),
                          takes_angle ? "Give it an angle" : "Give it a plain number, as in 'height/pitch'");
  return DimensionedValue("0", is({"asin", "acos", "atan", "atan2"}) ? "rad" : "")
      .with_value(takes_angle && is_round_off(result) ? 0 : result);
}
} // namespace eddyheat::input

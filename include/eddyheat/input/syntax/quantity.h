#pragma once

#include <eddyheat/base/errors.h>
#include <eddyheat/base/units.h>
#include <eddyheat/materials/range.h>

#include <string_view>
#include <vector>

namespace eddyheat::input
{
/// What an entry measures.
struct Quantity
{
  enum class Scale
  {
    si,          ///< a bare number is SI
    length,      ///< a bare number is in the file's length unit
    temperature, ///< it must say C, K or °F
  };

  /// Where braces hold arithmetic.
  enum class Form
  {
    numbers,         ///< anywhere but in a file's name
    formula,         ///< all of it is a formula
    comparisons,     ///< after each < or >
    points_or_words, ///< anywhere, if it has a semicolon
    words,           ///< nowhere
  };

  const char *noun; ///< with its article
  const char *unit; ///< SI
  Scale scale = Scale::si;
  Form form = Form::numbers;
  const char *usual_unit = nullptr; ///< if a bare number would mostly be meant in this; then only 0 may be bare

  bool is_in(std::string_view si_unit) const { return si_unit == unit; }
  bool is_plain_number() const { return is_in(""); }
};

namespace quantities
{
constexpr Quantity none{"a plain number", ""};
constexpr Quantity words{"a text", "", Quantity::Scale::si, Quantity::Form::words};
constexpr Quantity length{"a length", "m", Quantity::Scale::length};
constexpr Quantity temperature{"a temperature", "K", Quantity::Scale::temperature};
constexpr Quantity time{"a time", "s"};
constexpr Quantity frequency{"a frequency", "Hz"};
constexpr Quantity field_strength{"a field strength", "A/m"};
constexpr Quantity flux_density{"a flux density", "T"};
constexpr Quantity angle{"an angle", "rad", Quantity::Scale::si, Quantity::Form::numbers, "deg"};
constexpr Quantity velocity{"a velocity", "m/s", Quantity::Scale::si, Quantity::Form::numbers, "mm/s"};
constexpr Quantity angular_velocity{"an angular velocity", "rad/s", Quantity::Scale::si, Quantity::Form::numbers,
                                    "rpm"};
} // namespace quantities

/// The SI value of a text such as "10 kHz". Throws InputError if it is no such quantity or is out of range.
double to_si(const std::string &text, const Quantity &quantity, const Range &range, const Origin &origin,
             const Unit &length_unit = {});

/// A text without its last "rms" or "peak", and that word, which is empty if there is none.
struct Marked
{
  std::string text, mark;
};

Marked take_mark(const std::string &text);

/// Whether `unit` is one of the same kind as `si_unit`.
bool is_unit_of(const std::string &unit, const std::string &si_unit);

// "1, 2, 5 min" and "table 20 C: 72; 900 C: 121 uohm cm" read as if the unit held for all numbers, but it holds for
// one. These throw InputError where that makes a difference. Zero needs no unit.

/// For texts that stand side by side; those that are no numbers do not count. `bare` is the SI value of a bare 1, if
/// that is known.
void refuse_partial_units(const std::vector<std::string> &numbers, std::optional<double> bare, const Origin &origin);

/// For an entry's value: the numbers of its list or its points, and each column of its tables.
void refuse_partial_units(const std::string &value, const Quantity &quantity, const Unit &length_unit,
                          const Origin &origin);
} // namespace eddyheat::input

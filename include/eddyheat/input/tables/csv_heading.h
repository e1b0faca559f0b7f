#pragma once

#include <eddyheat/input/syntax/declaration.h>

namespace eddyheat::input
{
/// What a column's heading says of its unit. Its words may be in any language, since only the unit counts.
struct Heading
{
  enum class Style
  {
    none,      ///< "Resistivity"
    loose,     ///< "T_C", "T °C" or "°C", which may also be a name's end
    announced, ///< "T / °C" or "T in °C"
    bracketed, ///< "T [C]" or "T (C)"
    unclosed   ///< "T [C"
  };

  Heading() = default;
  explicit Heading(const std::string &cell);

  /// For a cell that holds a unit alone, in a row of such. Nothing if it does not.
  static std::optional<Heading> of_unit(const std::string &cell);

  /// Whether its unit is of that kind.
  bool measures(const char *si_unit) const;

  /// Whether it is a temperature, time, frequency, H, B or angle.
  bool may_be_argument() const;

  /// Whether words follow the bracket of its unit, as in "Copyright (C) 2019".
  bool reads_like_title() const;

  /// As "J [T]", "4πM [G]" or "Polarisation [T]".
  bool is_polarisation() const;

  /// As "Resistivity* [ohm m]".
  bool has_footnote() const;

  /// Throws InputError if it scales its numbers, as "Resistivity x 1e-6 [ohm m]" does.
  void refuse_factor(const Origin &origin) const;

  /// What follows each number of a column for that entry: " kA rms", or nothing for SI. Throws InputError if it may
  /// have a unit that is not known, or has none and names another quantity.
  std::string suffix(const Entry &entry, const Origin &origin) const;

  std::string text, unit;
  Style style = Style::none;

private:
  std::string with_unit_as(const std::string &replacement) const;
  void refuse_other_quantity(const Entry &entry, const Origin &origin) const;
};
} // namespace eddyheat::input

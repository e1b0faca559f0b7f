#include <eddyheat/command/studies/notation.h>

#include <eddyheat/base/format.h>
#include <eddyheat/base/units.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/typography.h>
#include <eddyheat/output/tables.h>

namespace eddyheat::design
{
std::string Notation::text() const
{
  return input::normalise_spaces(unit + " " + mark);
}

std::string Notation::write(double number) const
{
  return input::normalise_spaces(exact(number) + " " + text());
}

std::optional<double> Magnitude::in(const Notation &other) const
{
  if (notation.mark != other.mark)
    return std::nullopt;
  if (notation.unit == other.unit)
    return number;
  const std::optional<Unit> from = parse_unit(notation.unit), to = parse_unit(other.unit);
  if (!from || !to || !from->same_kind(*to))
    return std::nullopt;
  const double si = from->to_si(number) + temperature_offset(notation.unit), size = to->to_si(1);
  const double converted = (si - temperature_offset(other.unit)) / size;
  if (!std::isfinite(converted))
    return std::nullopt;
  return shortest_near(converted, 1e-15 * std::abs(si / size));
}

std::optional<Magnitude> parse_magnitude(const std::string &text)
{
  const std::optional<Measure> measure = parse_measure(input::normalise_spaces(input::plain_symbols(text)));
  if (!measure)
    return std::nullopt;
  Notation notation{measure->unit, ""};
  const std::size_t last = notation.unit.rfind(' ') + 1;
  if (const std::string word = input::lower_case(notation.unit.substr(last)); word == "rms" || word == "peak")
    notation = {input::normalise_spaces(notation.unit.substr(0, last)), word};
  const bool is_hardness = notation.unit == "HV" || notation.unit == "HRC";
  if (!is_hardness && !parse_unit(notation.unit))
    return std::nullopt;
  return Magnitude{measure->number, notation};
}

double shortest_near(double value, double error)
{
  if (std::abs(value) <= error)
    return 0;
  for (int digits = 1; digits < 17; ++digits)
    if (const std::optional<Measure> near = parse_measure(rounded(value, digits));
        near && std::abs(near->number - value) <= error)
      return near->number;
  return value;
}
} // namespace eddyheat::design

#include <eddyheat/input/syntax/quantity.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/syntax/strings.h>

#include <boost/algorithm/string/replace.hpp>

namespace eddyheat::input
{
namespace
{
double to_kelvin(const Measure &measure, const std::string &text, const Origin &origin)
{
  if (const double offset = temperature_offset(measure.unit); offset != 0 || in_symbols(measure.unit) == "K")
    return parse_unit(measure.unit).value().to_si(measure.number) + offset;
  throw InputError(origin,
                   measure.unit.empty() ? "the temperature " + quote(text) + " has no unit"
                                        : quote(measure.unit) + " is not a unit of temperature that can be used",
                   "Say C or K, as in '20 C', or else °F");
}

double convert(const std::string &text, const Quantity &quantity, const Origin &origin, const Unit &length_unit)
{
  const std::string si_unit = quantity.unit;
  const std::string remedy = "Give " + std::string(quantity.noun) +
                             (si_unit.empty() ? "" : ", in " + si_unit + " or another unit of that kind");
  const std::optional<Measure> measure = parse_measure(text);
  if (!measure)
    throw InputError(origin, text.empty() ? "a number is missing" : quote(text) + " is not a finite number", remedy);
  if (measure->unit.find(',') != std::string::npos)
    throw InputError(origin, quote(text) + " is a list, but one value is expected", "Write decimals with a point");
  if (quantity.scale == Quantity::Scale::temperature)
    return to_kelvin(*measure, text, origin);
  if (measure->unit.empty() && measure->number != 0 && quantity.usual_unit != nullptr)
    throw InputError(origin, quote(text) + " has no unit",
                     "Say whether it is in " + std::string(quantity.usual_unit) + " or in " + si_unit + ", as in " +
                         quote(text + " " + quantity.usual_unit));
  if (measure->unit.empty())
    return quantity.scale == Quantity::Scale::length ? length_unit.to_si(measure->number) : measure->number;

  const std::optional<Unit> unit = parse_unit(measure->unit);
  if (!unit)
    throw InputError(origin, "unknown unit " + quote(measure->unit) + " in " + quote(text),
                     remedy + "; units keep their letter case");
  if (!is_unit_of(measure->unit, si_unit))
  {
    const std::string in_fahrenheit = boost::replace_all_copy(measure->unit, "F", "°F");
    throw InputError(origin, "the unit " + quote(measure->unit) + " is of the wrong kind for " + quantity.noun,
                     is_unit_of(in_fahrenheit, si_unit) ? "F is the farad: write " + quote(in_fahrenheit) : remedy);
  }
  return unit->to_si(measure->number);
}
} // namespace

double to_si(const std::string &text, const Quantity &quantity, const Range &range, const Origin &origin,
             const Unit &length_unit)
{
  const double value = convert(text, quantity, origin, length_unit);
  if (!range.holds(value))
  {
    const bool negative = value < 0 && range.lowest >= 0 && quantity.scale != Quantity::Scale::temperature;
    throw InputError(origin, quote(text) + (negative ? " is negative" : " is out of range"),
                     "Give a value that is " + std::string(range.wording));
  }
  return value;
}

Marked take_mark(const std::string &text)
{
  for (const std::string mark : {"rms", "peak"})
    for (const std::string &ending : {mark, "(" + mark + ")"})
      if (text.size() >= ending.size() && lower_case(text.substr(text.size() - ending.size())) == ending)
      {
        const std::string before = text.substr(0, text.size() - ending.size());
        return {normalise_spaces(before.substr(0, before.find_last_not_of('_') + 1)), mark};
      }
  return {text, ""};
}

bool is_unit_of(const std::string &unit, const std::string &si_unit)
{
  const std::optional<Unit> parsed = parse_unit(unit);
  return parsed && parsed->same_kind(parse_unit(si_unit).value());
}

void refuse_partial_units(const std::vector<std::string> &numbers, std::optional<double> bare, const Origin &origin)
{
  std::string without, with;
  for (const std::string &number : numbers)
    if (const std::optional<Measure> measure = parse_measure(take_mark(number).text); measure && measure->unit.empty())
      without = without.empty() && measure->number != 0 ? number : without;
    else if (const std::optional<Unit> unit = measure && with.empty() ? parse_unit(measure->unit) : std::nullopt;
             unit && unit->to_si(1) != bare)
      with = measure->unit;
  if (!without.empty() && !with.empty())
    throw InputError(origin, quote(without) + " has no unit, and " + quote(with) + " holds only for its own number",
                     "Give each number its unit, and write decimals with a point");
}

void refuse_partial_units(const std::string &value, const Quantity &quantity, const Unit &length_unit,
                          const Origin &origin)
{
  if (quantity.form != Quantity::Form::numbers && quantity.form != Quantity::Form::points_or_words)
    return;
  if (lower_case(first_word(value).first) == "file")
    return; // its name may hold anything
  const double bare = quantity.scale == Quantity::Scale::length ? length_unit.to_si(1) : 1;
  std::vector<std::string> listed;
  for (const std::string &item : split_outside_brackets(value))
  {
    const auto [form, rest] = first_word(item);
    if (lower_case(form) != "table")
    {
      boost::push_back(listed, split(item, ';'));
      continue;
    }
    std::vector<std::string> arguments, values;
    for (const std::string &row : split(rest, ';'))
    {
      const std::vector<std::string> cells = split(row, ':');
      arguments.push_back(cells.front());
      values.push_back(cells.back());
    }
    refuse_partial_units(arguments, 1, origin);
    refuse_partial_units(values, bare, origin);
  }
  refuse_partial_units(listed, bare, origin);
}
} // namespace eddyheat::input

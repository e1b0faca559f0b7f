#include <eddyheat/input/syntax/partial_units.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/syntax/strings.h>

namespace eddyheat::input
{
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

#include <eddyheat/input/tables/table_text.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/limits.h>
#include <eddyheat/input/syntax/strings.h>

#include <boost/algorithm/string/join.hpp>

#include <algorithm>

namespace eddyheat::input
{
namespace
{
struct Axis
{
  Variable variable;
  Quantity quantity;
  Range range;
};

Axis axis_of(const Row &row)
{
  const std::optional<Measure> measure = parse_measure(row.argument);
  const std::string unit = measure ? measure->unit : "";
  for (const Axis &axis : {Axis{Variable::temperature, quantities::temperature, {0, ranges::largest, "0 K or more"}},
                           Axis{Variable::time, quantities::time, ranges::any},
                           Axis{Variable::frequency, quantities::frequency, ranges::not_negative},
                           Axis{Variable::field_strength, quantities::field_strength, ranges::not_negative},
                           Axis{Variable::flux_density, quantities::flux_density, ranges::not_negative}})
    if (is_unit_of(unit, axis.quantity.unit))
      return axis;
  throw InputError(
      row.origin, "the argument " + quote(row.argument) + " has no unit of temperature, time, frequency, H or B",
      "Give each argument its unit, such as C, K, s, Hz, A/m or T; a file has it in its header, as in 'T [C]'");
}
} // namespace

std::vector<Row> inline_rows(const std::string &text, const Origin &origin)
{
  const std::string remedy = "Write it as in 'table 20 C: 48; 800 C: 27'";
  require_few_rows(std::count(text.begin(), text.end() - (text.empty() ? 0 : 1), ';') + 1, origin);
  std::vector<Row> rows;
  for (const std::string &row : split(text, ';'))
  {
    if (row.empty())
      continue;
    if (boost::count(row, ':') != 1)
      throw InputError(origin, "the row " + quote(row) + " is not 'argument: value'", remedy);
    const std::vector<std::string> cells = split(row, ':');
    rows.push_back({cells[0], cells[1], origin});
  }
  if (rows.empty())
    throw InputError(origin, "the table has no rows", remedy);
  return rows;
}

void require_few_rows(std::size_t count, const Origin &origin)
{
  if (count > limits::table_rows)
    throw InputError(origin, "the table has more than " + limits::stated(limits::table_rows, "rows"),
                     "Keep fewer: it is linear between them");
}

std::string inline_text(const std::vector<Row> &rows)
{
  return boost::algorithm::join(mapped(rows, [](const Row &row) { return row.argument + ": " + row.value; }), "; ");
}

Argument to_argument(const std::string &text, const Origin &origin)
{
  const Axis axis = axis_of({text, "", origin});
  return {axis.variable, to_si(text, axis.quantity, axis.range, origin)};
}

LinearTable to_table(const std::vector<Row> &rows, const Quantity &quantity, const Range &range)
{
  const Axis axis = axis_of(rows.front());
  LinearTable table{axis.variable, {}, {}};
  for (const Row &row : rows)
  {
    if (axis_of(row).variable != axis.variable)
      throw InputError(row.origin, "the argument " + quote(row.argument) + " is of another kind than the first row's",
                       "Give " + std::string(axis.quantity.noun) + " in every row");
    const double argument = to_si(row.argument, axis.quantity, axis.range, row.origin);
    if (!table.arguments.empty() && argument <= table.arguments.back())
      throw InputError(row.origin, "the arguments do not rise at the row " + quote(row.argument + ": " + row.value),
                       "Sort the rows, and give each argument once");
    table.arguments.push_back(argument);
    table.values.push_back(to_si(row.value, quantity, range, row.origin));
  }
  return table;
}
} // namespace eddyheat::input

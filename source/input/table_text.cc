#include <eddyheat/input/table_text.h>

#include <eddyheat/input/text_file.h>
#include <eddyheat/input/words.h>

namespace eddyheat::input
{
namespace
{
constexpr const char *csv_form =
    "Give two columns under a header with their units, as in 'T [C],Resistivity [ohm m]' or 'H [A/m],B [T]'";

/// What stands in square brackets, with a space before it; empty if there is no unit.
std::string unit_of_column(const std::string &heading, const Origin &origin)
{
  const std::size_t open = heading.find('['), close = heading.rfind(']');

  // A unit in round brackets must not pass for no unit, which means SI.
  const std::size_t round = heading.find('(');
  if (open == std::string::npos && round != std::string::npos)
    throw InputError(origin, "the heading " + quote(heading) + " has round brackets, but no unit in square ones",
                     csv_form);
  if (open == std::string::npos)
    return "";
  if (close == std::string::npos || close < open)
    throw InputError(origin, "the heading " + quote(heading) + " does not close its bracket", csv_form);
  const std::string unit = tidy(heading.substr(open + 1, close - open - 1));
  return unit.empty() || unit == "-" || unit == "1" ? "" : " " + unit;
}

void require_bare_number(const std::string &cell, const Origin &origin)
{
  const std::optional<Measure> measure = parse_measure(cell);
  if (!measure || !measure->unit.empty())
    throw InputError(origin, quote(cell) + " is not a finite number", "Give two numbers in each row");
}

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
  const std::string mend = "Write it as in 'table 20 C: 48; 800 C: 27'";
  std::vector<Row> rows;
  for (const std::string &row : split(text, ';'))
  {
    if (row.empty())
      continue;
    const std::vector<std::string> cells = split(row, ':');
    if (cells.size() != 2)
      throw InputError(origin, "the row " + quote(row) + " is not 'argument: value'", mend);
    rows.push_back({cells[0], cells[1], origin});
  }
  if (rows.empty())
    throw InputError(origin, "the table has no rows", mend);
  return rows;
}

std::vector<Row> csv_rows(const std::filesystem::path &file, const Origin &named_at)
{
  std::vector<std::string> units;
  std::vector<Row> rows;
  Origin origin{file.string(), 0, named_at.entry};
  for (const std::string &line : lines_without_comments(read_file(file, named_at), file.string()))
  {
    ++origin.line;
    if (tidy(line).empty())
      continue;
    const std::vector<std::string> cells = split(line, ',');
    if (cells.size() != 2)
      throw InputError(origin, quote(tidy(line)) + " is not two columns with a comma between them", csv_form);
    if (units.empty())
    {
      if (parse_measure(cells[0]))
        throw InputError(origin, "the file has no header", csv_form);
      units = {unit_of_column(cells[0], origin), unit_of_column(cells[1], origin)};
      continue;
    }
    require_bare_number(cells[0], origin);
    require_bare_number(cells[1], origin);
    rows.push_back({cells[0] + units[0], cells[1] + units[1], origin});
  }
  if (rows.empty())
    throw InputError(named_at, "the file '" + file.string() + "' has no rows", csv_form);
  return rows;
}

std::string inline_text(const std::vector<Row> &rows)
{
  std::string text;
  for (const Row &row : rows)
    text += (text.empty() ? "" : "; ") + row.argument + ": " + row.value;
  return text;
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

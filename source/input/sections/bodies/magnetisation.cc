#include <eddyheat/input/sections/bodies/magnetisation.h>

#include <eddyheat/base/format.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/materials/magnetic/saturation.h>

#include <algorithm>

namespace eddyheat::input
{
namespace
{
bool has_unit(const std::string &cell, const char *si_unit)
{
  const std::optional<Measure> measure = parse_measure(cell);
  return measure && is_unit_of(measure->unit, si_unit);
}

/// The formula, which may depend on anything but B.
Property read_law(Section &section, const Entry &entry, const Range &range)
{
  Property law = section.property(entry, range,
                                  {Variable::field_strength, Variable::temperature, Variable::frequency, Variable::time,
                                   Variable::place, Variable::flux_density});
  if (law.depends_on(Variable::flux_density))
    section.refuse(entry, "it cannot depend on the flux density B",
                   "Give it against H, where H = B / (mu0 * permeability), or give a B-H curve as a table");
  return law;
}

/// `table` holds the flux densities of the `rows`.
StaticCurve through_rows(LinearTable table, const std::vector<Row> &rows)
{
  for (std::size_t i = 0; i < rows.size(); ++i)
  {
    const std::string row = "the row " + quote(rows[i].argument + ": " + rows[i].value);
    const double before = i == 0 ? 0 : table.values[i - 1];
    if (table.arguments[i] == 0 && table.values[i] != 0)
      throw InputError(rows[i].origin, "B is not 0 at H = 0, in " + row,
                       "Give the curve of first magnetisation, which starts at the origin");
    if (table.arguments[i] > 0 && table.values[i] <= before)
      throw InputError(rows[i].origin,
                       "B " + std::string(table.values[i] < before ? "falls" : "does not rise") + " at " + row +
                           ", from " + rounded(before, 6) + " T to " + rounded(table.values[i], 6) + " T",
                       "Correct or remove that row: B = mu0 * permeability * H must rise with H");
  }
  if (table.arguments.back() == 0)
    throw InputError(rows.back().origin, "the curve has no row but H = 0", "Add rows for stronger fields");
  if (table.arguments.front() == 0)
  {
    table.arguments.erase(table.arguments.begin());
    table.values.erase(table.values.begin());
  }
  return StaticCurve::through(table.arguments, table.values);
}

StaticCurve with_warning_if_short(StaticCurve curve, const Section &section, const Entry &entry)
{
  if (const std::optional<BhTable::Continuation> tail = curve.continuation())
    section.warn(
        entry,
        "it stops short of saturation, with a polarisation of " + rounded(tail->polarisation) + " T at " +
            rounded(tail->field_strength) + " A/m. Fröhlich's law continues it towards " + rounded(tail->saturation) +
            " T" +
            (tail->is_fitted ? ", as its last two rows suggest" : ", which is iron's, since its rows hardly bend"),
        "If the field gets stronger than that, add rows up to saturation");
  else if (curve.property().corners(Variable::field_strength).size() == 1)
    section.warn(entry, "it has one row, so the curve is straight up to there and saturated beyond",
                 "If it is not, add rows up to saturation");
  return curve;
}

/// Whether several rows have one permeability, within a tenth, that a material can have. Such a table leaves saturation
/// out on purpose.
bool is_linear(const LinearTable &table)
{
  constexpr double greatest_permeability = 1e6 * mu0;
  std::vector<double> permeabilities;
  for (std::size_t i = 0; i < table.values.size(); ++i)
    if (table.arguments[i] > 0)
      permeabilities.push_back(table.values[i] / table.arguments[i]);
  const auto [least, most] = std::minmax_element(permeabilities.begin(), permeabilities.end());
  return permeabilities.size() > 1 && *most < std::min(1.1 * *least, greatest_permeability);
}

/// A formula of more than H can be judged only where the run meets it.
StaticCurve checked(StaticCurve curve, const Section &section, const Entry &entry)
{
  for (const Variable other : {Variable::temperature, Variable::frequency, Variable::time, Variable::place})
    if (curve.property().depends_on(other))
      return curve;
  if (!curve.property().depends_on(Variable::field_strength))
    return curve;

  Conditions at;
  at.field_strength = StaticCurve::strongest;
  try
  {
    curve.require_rise(at);
  }
  catch (const RunError &error)
  {
    const std::string message = error.what();
    throw InputError({}, message.substr(0, message.size() - 1), ""); // it adds the full stop again
  }
  if (curve.polarisation(at) == 0)
    section.warn(entry, "in strong fields it gives no more B than vacuum does, and there B is taken as mu0 * H",
                 "Let B tend to the saturation plus mu0*H, or the relative permeability to 1");
  return curve;
}
} // namespace

StaticCurve read_permeability(Section &section, const Entry &entry)
{
  const std::vector<Row> rows = section.rows(entry);
  if (rows.empty() || !has_unit(rows.front().argument, "A/m"))
    return checked(StaticCurve::from_permeability(read_law(section, entry, ranges::positive), section.origin(entry)),
                   section, entry);

  // Published tables often put 0 at H = 0, where the permeability has no bearing on B.
  LinearTable table = to_table(rows, entry.quantity, ranges::not_negative);
  for (std::size_t i = 0; i < rows.size(); ++i)
    table.values[i] *= mu0 * table.arguments[i];
  return with_warning_if_short(through_rows(table, rows), section, entry);
}

StaticCurve read_bh_curve(Section &section, const Entry &entry)
{
  const std::string remedy = "Write it as in 'table 500 A/m: 0.9 T; 5 kA/m: 1.6 T', as a file with the header "
                             "'H [A/m],B [T]', or as a formula of H";
  std::vector<Row> rows = section.rows(entry);
  if (rows.empty())
  {
    const Property law = read_law(section, entry, ranges::not_negative);
    if (!law.depends_on(Variable::field_strength))
      section.refuse(entry, "it does not depend on the field strength H", remedy);
    return checked(StaticCurve::from_flux_density(law, section.origin(entry)), section, entry);
  }

  for (Row &row : rows)
    if (has_unit(row.argument, "T") && has_unit(row.value, "A/m"))
      std::swap(row.argument, row.value);
  if (!has_unit(rows.front().argument, "A/m"))
    throw InputError(rows.front().origin, "the argument " + quote(rows.front().argument) + " has no unit of H", remedy);
  const LinearTable table = to_table(rows, entry.quantity, ranges::not_negative);
  StaticCurve curve = through_rows(table, rows);
  const double polarisation = table.values.back() - mu0 * table.arguments.back();
  const std::string cause = "it reaches " + rounded(table.values.back()) + " T at " + rounded(table.arguments.back()) +
                            " A/m, which no known material does",
                    advice = "Check the units and the order of the columns";
  if (polarisation > 10 * greatest_polarisation && !is_linear(table))
    section.refuse(entry, cause, advice);
  if (polarisation > greatest_polarisation)
    section.warn(entry, cause, advice);
  return with_warning_if_short(curve, section, entry);
}
} // namespace eddyheat::input

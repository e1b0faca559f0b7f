#include <eddyheat/materials/magnetic/static_curve.h>

#include <eddyheat/base/format.h>

#include <algorithm>

namespace eddyheat
{
StaticCurve::StaticCurve(Property given, bool is_permeability, Origin origin)
    : given(std::move(given)), is_permeability(is_permeability),
      of_field(this->given.depends_on(Variable::field_strength)), origin(std::move(origin))
{
}

StaticCurve StaticCurve::from_permeability(Property relative_permeability, const Origin &origin)
{
  return {std::move(relative_permeability), true, origin};
}

StaticCurve StaticCurve::from_flux_density(Property flux_density, const Origin &origin)
{
  return {std::move(flux_density), false, origin};
}

StaticCurve StaticCurve::through(const std::vector<double> &field_strengths, const std::vector<double> &flux_densities)
{
  StaticCurve curve(Property(LinearTable{Variable::field_strength, field_strengths, flux_densities}), false, {});
  curve.table.emplace(field_strengths, flux_densities);
  return curve;
}

double StaticCurve::formula_value(Conditions at, double field_strength) const
{
  at.field_strength = field_strength;
  return is_permeability ? mu0 * field_strength * given(at) : given(at);
}

double StaticCurve::polarisation(const Conditions &at) const
{
  if (table)
    return table->polarisation(at.field_strength);
  if (!of_field)
    return mu0 * at.field_strength * (given(at) - 1);
  const double read_at = std::clamp(at.field_strength, weakest, strongest);
  const double value = std::max(formula_value(at, read_at) - mu0 * read_at, 0.0);
  return at.field_strength < weakest ? value * at.field_strength / weakest : value;
}

void StaticCurve::require_rise(const Conditions &at) const
{
  if (table)
    return;
  constexpr double ratio = 1.01, round_off = 1e-9;
  const bool of_temperature = given.depends_on(Variable::temperature);
  const double end = std::min(at.field_strength, strongest);
  double highest = 0, highest_at = 0;
  for (double field_strength = weakest; field_strength < end;)
  {
    field_strength = std::min(ratio * field_strength, end);
    const double flux_density = formula_value(at, field_strength);
    if (flux_density < highest * (1 - round_off))
      throw RunError(
          describe(origin,
                   "B falls as H rises, from " + rounded(highest) + " T at H = " + rounded(highest_at) + " A/m" +
                       (of_temperature ? " and T = " + rounded(at.temperature - zero_celsius, 6) + " C" : ""),
                   "Correct the formula, so that B = mu0 * permeability * H rises for every H"));
    highest = std::max(highest, flux_density);
    highest_at = field_strength;
  }
}
} // namespace eddyheat

#include <eddyheat/materials/enthalpy.h>

#include <eddyheat/base/format.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
constexpr double highest_temperature = 1e5; // K

/// The last panel below the reference reaches past 0 K, where no formula needs to hold.
constexpr double lowest_sample = 1e-6; // K

/// Between these a steel's specific heat may hold the heat of transformation.
constexpr double peak_start = zero_celsius + 600, peak_end = zero_celsius + 950, peak_width = peak_end - peak_start;

double product(const std::vector<Property> &factors, const Conditions &at)
{
  double value = 1;
  for (const Property &factor : factors)
    value *= factor(at);
  return value;
}

Conditions away_from(double reference, double difference, double frequency, const Vec3 &place)
{
  return {std::max(reference + difference, lowest_sample), 0, frequency, place};
}
} // namespace

Enthalpy::Enthalpy(const Material &material, double reference, double frequency)
    : material_name(material.name), reference(reference), frequency(frequency),
      loses_peak(material.steel && material.steel->has_heat),
      varies_with_place(material.density->depends_on(Variable::place) ||
                        material.specific_heat->depends_on(Variable::place)),
      melting(material.melting), density(material.density.value()),
      density_varies(density.depends_on(Variable::temperature))
{
  for (const Property &factor : {material.density.value(), material.specific_heat.value()})
    if (factor.depends_on(Variable::temperature))
    {
      thermal_factors.push_back(factor);
      tabulated = tabulated && !factor.depends_on(Variable::place);
    }
    else
      other_factors.push_back(factor);
  branches = {make_branch(1), make_branch(-1)};

  if (melting && density_varies && !density.depends_on(Variable::place))
    density_table.emplace([law = density, solidus = melting->solidus, frequency](double distance)
                          { return law(away_from(solidus, distance, frequency, {})); },
                          std::vector<double>{});
}

Enthalpy::Branch Enthalpy::make_branch(double sign) const
{
  std::vector<double> corners;
  for (const Property &factor : thermal_factors)
    for (const double corner : factor.corners(Variable::temperature))
      corners.push_back(sign * (corner - reference));
  std::sort(corners.begin(), corners.end());

  // It captures by value, so that an Enthalpy can be copied and moved.
  const auto capacity = [factors = thermal_factors, start = reference, f = frequency, sign](double distance)
  { return product(factors, away_from(start, sign * distance, f, {})); };
  return {sign, corners, Antiderivative(capacity, corners)};
}

Enthalpy::Value Enthalpy::operator()(double temperature, const Vec3 &place) const
{
  if (!(temperature >= 0 && temperature <= highest_temperature))
    throw RunError(describe({"", 0, "Material " + material_name},
                            "the temperature has reached " + rounded(temperature, 6) + " K, outside 0 K to " +
                                rounded(highest_temperature, 6) + " K",
                            "Check the drive, the heating time and the thermal properties"));

  Value value = sensible(temperature, place);
  if (loses_peak && temperature > peak_start)
  {
    const Value held = peak(temperature, value, place);
    value = {value.enthalpy - held.enthalpy, value.capacity - held.capacity};
  }
  if (!melting || std::max(temperature, reference) < melting->solidus)
    return value;
  const Value added = latent(temperature, place);
  return {value.enthalpy + added.enthalpy, value.capacity + added.capacity};
}

Enthalpy::Baseline Enthalpy::baseline_at(const Vec3 &place) const
{
  const Value start = sensible(peak_start, place), end = sensible(peak_end, place);
  const double heat = end.enthalpy - start.enthalpy - (start.capacity + end.capacity) / 2 * peak_width;
  return {start, (end.capacity - start.capacity) / peak_width,
          heat > 0 ? std::min(1.0, Steel::diffusive_heat / heat) : 0};
}

Enthalpy::Value Enthalpy::peak(double temperature, const Value &whole, const Vec3 &place) const
{
  if (!known_baseline || varies_with_place)
    known_baseline = baseline_at(place);
  const auto &[start, slope, share] = *known_baseline;
  const Value up_to = temperature < peak_end ? whole : sensible(peak_end, place);
  const double rise = std::min(temperature, peak_end) - peak_start;
  return {share * (up_to.enthalpy - start.enthalpy - (start.capacity + slope * rise / 2) * rise),
          share * (up_to.capacity - start.capacity - slope * rise)};
}

Enthalpy::Value Enthalpy::latent(double temperature, const Vec3 &place) const
{
  const double per_kelvin = melting->latent_heat / (melting->liquidus - melting->solidus);
  const Antiderivative::Value mass = melted(temperature, place);
  const double at_reference = reference > melting->solidus ? melted(reference, place).integral : 0;
  const bool melts = temperature >= melting->solidus && temperature <= melting->liquidus;
  return {per_kelvin * (mass.integral - at_reference), melts ? per_kelvin * mass.slope : 0};
}

Antiderivative::Value Enthalpy::melted(double temperature, const Vec3 &place) const
{
  const double distance = std::clamp(temperature, melting->solidus, melting->liquidus) - melting->solidus;
  if (density_table)
    return (*density_table)(distance);
  const auto density_at = [&](double x) { return density(away_from(melting->solidus, x, frequency, place)); };
  const double slope = density_at(distance);
  return {density_varies ? integrate(density_at, {}, distance) : slope * distance, slope};
}

Enthalpy::Value Enthalpy::sensible(double temperature, const Vec3 &place) const
{
  const double scale = product(other_factors, {temperature, 0, frequency, place});
  if (thermal_factors.empty())
    return {scale * (temperature - reference), scale};

  Branch &branch = branches[temperature >= reference ? 0 : 1];
  const double distance = std::abs(temperature - reference);
  const Antiderivative::Value value = tabulated ? branch.table(distance) : integrate_at(place, branch, distance);
  return {scale * branch.sign * value.integral, scale * value.slope};
}

Antiderivative::Value Enthalpy::integrate_at(const Vec3 &place, const Branch &branch, double distance) const
{
  const auto capacity = [&](double x)
  { return product(thermal_factors, away_from(reference, branch.sign * x, frequency, place)); };
  return {integrate(capacity, branch.corners, distance), capacity(distance)};
}
} // namespace eddyheat

#include <eddyheat/materials/magnetic/first_harmonic.h>

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>

namespace eddyheat
{
namespace
{
/// Whole degrees Celsius are among the isotherms, since that is where formulas have their corners.
constexpr double isotherm_spacing = 0.5, first_isotherm = zero_celsius - 273, last_isotherm = 1e4; // K

/// The nodes on (0, 1) and the weights of Gauss's rule of 20 points on each of some equal panels, rising.
std::vector<std::pair<double, double>> gauss_rule(int panels)
{
  using Gauss = boost::math::quadrature::gauss<double, 20>;
  std::vector<std::pair<double, double>> nodes;
  for (int panel = 0; panel < panels; ++panel)
    for (std::size_t i = 0; i < Gauss::abscissa().size(); ++i)
      for (const double sign : {-1.0, 1.0})
        nodes.emplace_back((panel + (1 + sign * Gauss::abscissa()[i]) / 2) / panels, Gauss::weights()[i] / 2 / panels);
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}
} // namespace

FirstHarmonic::FirstHarmonic(StaticCurve static_curve, Wave wave) : curve(std::move(static_curve))
{
  const Property &law = curve.property();
  tabulated =
      !law.depends_on(Variable::time) && !law.depends_on(Variable::frequency) && !law.depends_on(Variable::place);
  const bool of_field_alone = tabulated && !law.depends_on(Variable::temperature);

  // With θ = π u²/2 the samples crowd near H = 0, where a saturated curve has its knee. The rule is the same for every
  // H, so that the sum rises wherever the curve does, and its derivative is the sum of the derivatives.
  for (const auto &[u, weight] : gauss_rule(of_field_alone ? 16 : 2))
  {
    const double sine = std::sin(pi * u * u / 2);
    rule.push_back({sine, 4 * u * weight * sine});
  }
  if (wave == Wave::constant)
    rule = {{1, 1}};
  if (of_field_alone)
    only_table = make_table(room_temperature, 5);
}

ValueAndSlope FirstHarmonic::integrate(const Conditions &at) const
{
  constexpr double step = 1e-5, round_off = 1e-9;
  const double peak = std::max(at.field_strength, StaticCurve::weakest / 4);
  Conditions sampled = at;
  const auto polarisation = [&](double field_strength)
  {
    sampled.field_strength = field_strength;
    return curve.polarisation(sampled);
  };

  double sum = 0, difference = 0, flux_density = 0;
  bool falls = false;
  for (const auto &[sine, weight] : rule)
  {
    const double below = polarisation(peak * sine * (1 - step)), above = polarisation(peak * sine * (1 + step));
    sum += weight * (above + below);
    difference += weight * (above - below);
    falls = falls || above + mu0 * sampled.field_strength < flux_density * (1 - round_off);
    flux_density = above + mu0 * sampled.field_strength;
  }
  if (falls)
    curve.require_rise(at);
  return {sum / 2 * (at.field_strength / peak), difference / (2 * step * peak)};
}

std::unique_ptr<OctaveTable> FirstHarmonic::make_table(double temperature, int bits) const
{
  return std::make_unique<OctaveTable>(
      [this, temperature](double field_strength) {
        return integrate({temperature, 0, 0, {}, field_strength});
      },
      bits);
}

OctaveTable &FirstHarmonic::isotherm(std::size_t index) const
{
  if (index >= isotherms.size())
    isotherms.resize(index + 1);
  if (!isotherms[index])
    isotherms[index] = make_table(first_isotherm + isotherm_spacing * static_cast<double>(index), 3);
  return *isotherms[index];
}

ValueAndSlope FirstHarmonic::operator()(const Conditions &at) const
{
  if (only_table)
    return (*only_table)(at.field_strength);
  if (!tabulated || !(at.temperature >= first_isotherm && at.temperature < last_isotherm))
    return integrate(at);
  const double position = (at.temperature - first_isotherm) / isotherm_spacing;
  const auto index = static_cast<std::size_t>(position);
  const double share = position - static_cast<double>(index);
  const ValueAndSlope cooler = isotherm(index)(at.field_strength), warmer = isotherm(index + 1)(at.field_strength);
  return {cooler.value + share * (warmer.value - cooler.value), cooler.slope + share * (warmer.slope - cooler.slope)};
}
} // namespace eddyheat

#include <eddyheat/materials/magnetic/skin_problem.h>

#include <algorithm>
#include <cmath>

namespace eddyheat
{
namespace
{
/// Even as far as a saturation front goes, and growing from there.
std::vector<double> cell_widths(double skin_depth, double depth)
{
  constexpr double per_skin_depth = 12, fewest = 12, front = 1.2, growth = 1.3, reach = 7;
  std::vector<double> widths;
  double width = std::min(skin_depth / per_skin_depth, depth / fewest), sum = 0;
  while (sum + width / 2 < std::min(depth, reach * skin_depth))
  {
    widths.push_back(width);
    sum += width;
    width *= sum > front * skin_depth ? growth : 1;
  }
  if (depth < reach * skin_depth)
    for (double &one : widths)
      one *= depth / sum;
  return widths;
}

/// Solves for the values from the second on, where the first is given. `values` holds the right-hand side before.
/// Each equation has its `masses` term, and the diffusion to its neighbours. The masses are overwritten.
template <class Number>
void diffuse(const std::vector<double> &conductances, std::vector<Number> &masses, std::vector<Number> &values)
{
  Number below = 0, source = 0;
  for (std::size_t i = values.size() - 1; i > 0; --i)
  {
    const Number held = masses[i] + below, inverse = 1.0 / (held + conductances[i - 1]);
    values[i] = (values[i] + source) * inverse;
    masses[i] = conductances[i - 1] * inverse;
    below = held * masses[i];
    source = conductances[i - 1] * values[i];
  }
  for (std::size_t i = 1; i < values.size(); ++i)
    values[i] += masses[i] * values[i - 1];
}
} // namespace

void PolygonalCurve::move(Point &point, double steepness, double sum) const
{
  const double size = std::abs(sum);
  const auto corner = [&](std::size_t i) { return flux_densities[i] + steepness * field_strengths[i]; };
  std::size_t &i = point.segment;
  while (corner(i) > size)
    --i;
  while (i + 2 < field_strengths.size() && corner(i + 1) < size)
    ++i;
  point.slope = (flux_densities[i + 1] - flux_densities[i]) / (field_strengths[i + 1] - field_strengths[i]);
  const double beyond = (size - corner(i)) / (point.slope + steepness);
  point.field_strength = std::copysign(field_strengths[i] + beyond, sum);
  point.flux_density = std::copysign(flux_densities[i] + point.slope * beyond, sum);
}

PolygonalCurve::Point PolygonalCurve::at(double field_strength) const
{
  const double size = std::abs(field_strength);
  const std::size_t i =
      std::upper_bound(field_strengths.begin() + 1, field_strengths.end() - 1, size) - field_strengths.begin() - 1;
  const double slope = (flux_densities[i + 1] - flux_densities[i]) / (field_strengths[i + 1] - field_strengths[i]);
  return {field_strength, std::copysign(flux_densities[i] + slope * (size - field_strengths[i]), field_strength), slope,
          i};
}

SkinProblem::SkinProblem(const PolygonalCurve &curve, const CrossSection &section, double field_strength)
    : curve(curve), surface_strength(field_strength), volumes{0}
{
  const double skin_depth = std::sqrt(2 * field_strength / curve.at(field_strength).flux_density);
  const auto girth = [&](double depth) { return 1 - section.curvature * depth / section.depth; };
  double depth = 0;
  for (const double width : cell_widths(skin_depth, section.depth))
  {
    volumes.back() += width / 2 * girth(depth + width / 4);
    conductances.push_back(girth(depth + width / 2) / width);
    volumes.push_back(width / 2 * girth(depth + 3 * width / 4));
    depth += width;
  }
  conductances.push_back(0);
  if (section.curvature > 0 && depth > 0.999 * section.depth)
    bore = mu0 * girth(depth) * girth(depth) * depth / section.curvature / 2;

  // The flux of a thin section reverses in a part of the period that is about its depth over the skin's.
  constexpr double fewest_steps = 64, most_steps = 640;
  n_steps = static_cast<int>(std::clamp(2 * fewest_steps * skin_depth / section.depth, fewest_steps, most_steps));
  const Complex back = std::polar(1.0, -pi / n_steps);
  derivative = (1.5 - 2.0 * back + 0.5 * back * back) * (n_steps / pi);
  phasors.assign(volumes.size(), field_strength);
  permeabilities.resize(volumes.size());
}

SkinProblem::Flux SkinProblem::improve_phasor(const std::function<Complex(double)> &permeability)
{
  std::vector<Complex> masses(volumes.size());
  for (std::size_t i = 0; i < volumes.size(); ++i)
  {
    permeabilities[i] = permeability(std::sqrt(std::norm(phasors[i])));
    masses[i] = derivative * volumes[i] * permeabilities[i];
  }
  masses.back() += derivative * bore;
  std::fill(phasors.begin() + 1, phasors.end(), 0);
  diffuse(conductances, masses, phasors);

  Flux flux{bore * phasors.back(), 0, 0};
  for (std::size_t i = 0; i < volumes.size(); ++i)
  {
    const Complex own = volumes[i] * permeabilities[i] * phasors[i];
    flux.value += own;
    const Complex share = phasors[i] / surface_strength;
    flux.sensitivity += own * share;
    flux.reach -= own * share * std::log(std::norm(share) + 1e-30) / 2.0;
  }
  flux.reach /= flux.sensitivity;
  return flux;
}

Complex SkinProblem::time_domain_flux() const
{
  constexpr int half_periods = 2, most_iterations = 40;
  const std::size_t n = volumes.size();
  const double step = pi / n_steps, allowed = 1e-3 * step * curve.at(surface_strength).flux_density;

  // The time 0 is at the peak of H. The past is that of B, with the bore's flux as part of the last node's.
  std::vector<PolygonalCurve::Point> points(n);
  std::vector<double> last(n), second_last(n), known(n), masses(n), strengths(n), steepnesses(n);
  const auto air = [&](std::size_t i) { return i + 1 == n ? bore : 0; };
  const auto flux_of = [&](std::size_t i)
  { return volumes[i] * points[i].flux_density + air(i) * points[i].field_strength; };
  for (std::size_t i = 0; i < n; ++i)
  {
    points[i] = curve.at(phasors[i].real());
    second_last[i] = last[i] = flux_of(i);
    steepnesses[i] = i == 0 ? 0 : ((conductances[i - 1] + conductances[i]) * step / 1.5 + air(i)) / volumes[i];
  }

  Complex fundamental = 0;
  for (int k = 1; k <= half_periods * n_steps; ++k)
  {
    points[0] = curve.at(surface_strength * std::cos(k * step));
    for (std::size_t i = 0; i < n; ++i)
      known[i] = (2 * last[i] - 0.5 * second_last[i]) / step;
    // Newton's method. From the tangent each node goes to the curve as its own equation would take it there.
    // It stops at the origin, or it could leap to and fro between the two saturations.
    double miss = HUGE_VAL;
    for (int iteration = 0; iteration < most_iterations && miss > allowed; ++iteration)
    {
      for (std::size_t i = 1; i < n; ++i)
      {
        masses[i] = 1.5 / step * (volumes[i] * points[i].slope + air(i));
        strengths[i] = known[i] - 1.5 / step * flux_of(i) + masses[i] * points[i].field_strength;
      }
      strengths[0] = points[0].field_strength;
      diffuse(conductances, masses, strengths);
      miss = 0;
      for (std::size_t i = 1; i < n; ++i)
      {
        const double on_tangent = points[i].flux_density + points[i].slope * (strengths[i] - points[i].field_strength);
        const double sum = on_tangent + steepnesses[i] * strengths[i];
        curve.move(points[i], steepnesses[i], sum * points[i].field_strength < 0 ? 0 : sum);
        miss = std::max(miss, std::abs(points[i].flux_density - on_tangent) +
                                  std::abs(points[i].field_strength - strengths[i]) * points[i].slope);
      }
    }
    double voltage = 0;
    for (std::size_t i = 0; i < n; ++i)
    {
      second_last[i] = last[i];
      last[i] = flux_of(i);
      voltage += 1.5 / step * last[i] - known[i];
    }
    if (k > (half_periods - 1) * n_steps)
      fundamental += voltage * std::polar(2.0 / n_steps, -k * step);
  }
  return fundamental / derivative;
}
} // namespace eddyheat

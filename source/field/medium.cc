#include <eddyheat/field/medium.h>

#include <eddyheat/base/ranks.h>
#include <eddyheat/geometry/roles.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
double relative_difference(double a, double b)
{
  return a == b ? 0 : std::abs(a - b) / std::max(a, b);
}

double winding_resistivity(const Region &region, const Coil &coil, const Conditions &at)
{
  const double conductivity = region.material.conductivity(at) * coil.fill_factor;
  if (conductivity <= 0)
    throw RunError(describe(region.origin, "the winding's conductivity is zero", "Keep it above zero"));
  return 1 / conductivity;
}

/// Whether the properties are the same at all points of the region that have the same temperature.
bool is_even(const Case &problem, int region)
{
  const Material &material = problem.regions[region].material;
  std::vector<Property> properties = material.magnetism.properties();
  properties.push_back(material.conductivity);
  return material.magnetism.is_linear() && !meshing::is_stranded(problem, region) &&
         std::none_of(properties.begin(), properties.end(),
                      [](const Property &property) { return property.depends_on(Variable::place); });
}
} // namespace

bool has_linear_materials(const Case &problem)
{
  return std::all_of(problem.regions.begin(), problem.regions.end(),
                     [](const Region &region) { return region.material.magnetism.is_linear(); });
}

Medium::Medium(const Case &problem, const MaterialPoints &points, const Windings &windings,
               const Circumstances &circumstances, const PointValues &field_strengths)
    : reluctivity(points.size()), lag(field_strengths.size()), conductivity(points.size()), winding_loss(points.size()),
      points(&points), omega(2 * pi * circumstances.frequency), air(points.n_per_cell(), 1 / mu0)
{
  std::vector<bool> even;
  for (int region = 0; region < static_cast<int>(problem.regions.size()); ++region)
  {
    eddy_currents.push_back(meshing::has_eddy_currents(problem, region));
    even.push_back(is_even(problem, region));
  }
  const auto read = [&](const Cell &cell, std::size_t p)
  {
    const Region &region = problem.regions[cell.region];
    const Magnetism &magnetism = region.material.magnetism;
    const Conditions at = circumstances.at(points, p);
    const Magnetism::Curve curve = magnetism.at(at);
    const Magnetism::Point point = curve.at_field_strength(field_strengths.empty() ? 0 : field_strengths[p]);
    reluctivity[p] = chord_reluctivity(point);
    if (magnetism.has_loss())
      lag[p] = curve.lag(point).sine;
    if (eddy_currents[cell.region])
      conductivity[p] = region.material.conductivity(at);
    else if (region.material.conducts())
    {
      const Vec3 density = windings.current_density(cell.region, cell, at.place);
      const Coil &coil = problem.coils[windings.part(cell.region)->coil];
      winding_loss[p] = dot(density, density) * winding_resistivity(region, coil, at);
    }
  };
  const auto visit = [&](int index)
  {
    const Cell &cell = points.mesh().cell(index);
    const std::size_t first = points.first(index);
    for (std::size_t p = first; p < first + points.n_per_cell(); ++p)
      if (p > first && even[cell.region] && circumstances.temperature[p] == circumstances.temperature[first])
      {
        reluctivity[p] = reluctivity[first];
        conductivity[p] = conductivity[first];
      }
      else
        read(cell, p);
  };
  ranks::collectively([&] { std::for_each(points.cells().begin(), points.cells().end(), visit); });
}

CellCoefficients Medium::on(int cell) const
{
  const int region = points->mesh().cell(cell).region;
  if (region == air_region)
    return {air.data(), nullptr, 0};
  const std::size_t first = points->first(cell);
  return {&reluctivity[first], eddy_currents[region] ? &conductivity[first] : nullptr, Complex(0, omega)};
}

double Medium::distance(const Medium &other, const PointValues &loss_density) const
{
  // For each region: its volume, the change over that, its power, and the change over that.
  std::vector<double> sums(4 * eddy_currents.size());
  for (const int cell : points->cells())
  {
    std::array<double, 4> own{};
    for (std::size_t p = points->first(cell), end = p + points->n_per_cell(); p < end; ++p)
    {
      const double volume = points->volume(p), power = volume * loss_density[p];
      double change = relative_difference(reluctivity[p], other.reluctivity[p]) +
                      relative_difference(conductivity[p], other.conductivity[p]) +
                      relative_difference(winding_loss[p], other.winding_loss[p]);
      if (!lag.empty())
        change += relative_difference(lag[p], other.lag[p]);
      own = {own[0] + volume, own[1] + change * volume, own[2] + power, own[3] + change * power};
    }
    for (std::size_t k = 0, region = points->mesh().cell(cell).region; k < own.size(); ++k)
      sums[4 * region + k] += own[k];
  }
  ranks::sum(sums);
  double result = 0;
  for (std::size_t k = 0; k < sums.size(); k += 2)
    if (sums[k] > 0)
      result = std::max(result, sums[k + 1] / sums[k]);
  return result + relative_difference(omega, other.omega);
}
} // namespace eddyheat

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
} // namespace

Medium::Medium(const Case &problem, const MaterialPoints &points, const Windings &windings,
               const PointValues &temperature, double time)
    : reluctivity(points.size()), conductivity(points.size()), winding_loss(points.size()), points(&points),
      omega(2 * pi * problem.electromagnetics->frequency), air(points.n_per_cell(), 1 / mu0)
{
  for (std::size_t region = 0; region < problem.regions.size(); ++region)
    eddy_currents.push_back(meshing::has_eddy_currents(problem, static_cast<int>(region)));
  ranks::collectively(
      [&]
      {
        for (const int index : points.cells())
        {
          const Cell &cell = points.mesh().cell(index);
          const Region &region = problem.regions[cell.region];
          for (std::size_t p = points.first(index); p < points.first(index) + points.n_per_cell(); ++p)
          {
            const Conditions at{temperature[p], time, problem.electromagnetics->frequency, points.place(p)};
            reluctivity[p] = 1 / (mu0 * region.material.relative_permeability(at));
            if (eddy_currents[cell.region])
              conductivity[p] = region.material.conductivity(at);
            else if (region.material.conducts())
            {
              const Vec3 density = windings.current_density(cell.region, cell, at.place);
              const Coil &coil = problem.coils[windings.part(cell.region)->coil];
              winding_loss[p] = dot(density, density) * winding_resistivity(region, coil, at);
            }
          }
        }
      });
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
  PointValues change(points->size()), weighted(points->size());
  for (std::size_t p = 0; p < change.size(); ++p)
  {
    change[p] = relative_difference(reluctivity[p], other.reluctivity[p]) +
                relative_difference(conductivity[p], other.conductivity[p]) +
                relative_difference(winding_loss[p], other.winding_loss[p]);
    weighted[p] = change[p] * loss_density[p];
  }
  const std::size_t n = eddy_currents.size();
  const std::vector<double> volume = points->integrals(PointValues(change.size(), 1), n),
                            by_volume = points->integrals(change, n), power = points->integrals(loss_density, n),
                            by_power = points->integrals(weighted, n);
  double result = 0;
  for (std::size_t region = 0; region < n; ++region)
  {
    if (volume[region] > 0)
      result = std::max(result, by_volume[region] / volume[region]);
    if (power[region] > 0)
      result = std::max(result, by_power[region] / power[region]);
  }
  return result;
}
} // namespace eddyheat

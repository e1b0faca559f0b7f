// The member of Field that reads it anywhere.
#include <eddyheat/field/field.h>

#include <eddyheat/geometry/roles.h>

namespace eddyheat
{
std::vector<FieldSample> Field::sample(int cell, const Grid &unit_points, const std::vector<double> &temperature,
                                       double time) const
{
  const FieldEquations::Level &level = equations.solved();
  const std::vector<FieldValue> values =
      level.formulation->sample(cell, level.space().read(cell, extended).data(), unit_points);
  const CellShape shape = points.mesh().shape(cell);
  const std::vector<Vec3> positions = shape.positions(unit_points);
  const Vec3 middle = shape.positions(grid(shape.dim, {0.5}))[0];
  const Cell &own = points.mesh().cell(cell);
  const Material air, &material = own.region != air_region ? problem.regions[own.region].material : air;
  const bool eddy_currents = own.region != air_region && meshing::has_eddy_currents(problem, own.region);
  const double omega = 2 * pi * hertz;

  std::vector<FieldSample> samples(values.size());
  for (std::size_t q = 0; q < values.size(); ++q)
  {
    const Conditions at{temperature[q], time, hertz, to_space(problem.dimension, positions[q])};
    FieldSample &sample = samples[q];
    sample.flux_density = values[q].flux_density;
    const Magnetism::Curve curve = material.magnetism.at(at);
    const Magnetism::Point point = curve.at_flux_density(std::sqrt(squared_magnitude(sample.flux_density)), 0);
    sample.relative_permeability = 1 / (mu0 * chord_reluctivity(point));
    sample.magnetic_loss_density = omega * point.field_strength * point.flux_density * curve.lag(point).sine / 2;

    double conductivity = material.conductivity(at);
    if (eddy_currents)
    {
      for (int d = 0; d < 3; ++d)
        sample.current_density[d] = Complex(0, -omega * conductivity) * values[q].potential[d];
      sample.skin_depth = conductivity > 0 ? std::sqrt(2 * chord_reluctivity(point) / (omega * conductivity)) : 0;
    }
    else if (material.conducts())
      conductivity *= problem.coils[windings.part(own.region)->coil].fill_factor;
    // A winding's current jumps on the faces of the cells that follow it, so a little within decides.
    const Vec3 within = to_space(problem.dimension, 0.999 * positions[q] + 0.001 * middle);
    for (std::size_t c = 0; c < problem.coils.size(); ++c)
      for (const CoilPart &part : problem.coils[c].parts)
      {
        Vec3 density = windings.current_density(part.region, own, at.place);
        if (density == Vec3{} || own.region != part.region)
          density = windings.current_density(part.region, own, within);
        for (int d = 0; d < 3; ++d)
          sample.current_density[d] += density[d] * present.coils[c].current;
      }
    sample.loss_density = sample.magnetic_loss_density +
                          (conductivity > 0 ? squared_magnitude(sample.current_density) / (2 * conductivity) : 0);
  }
  return samples;
}
} // namespace eddyheat

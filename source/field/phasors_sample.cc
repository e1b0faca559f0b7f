// The member of Phasors that reads the field anywhere.
#include <eddyheat/field/phasors.h>

#include <eddyheat/geometry/roles.h>

namespace eddyheat
{
namespace
{
/// One tone's field on one cell.
struct ToneOnCell
{
  const Discretisation &spaces;
  const Cell &cell;
  const CoilState *coils;
  bool is_momentary;

  /// A winding's current jumps on the faces of the cells that follow it, so a place a little `within` decides.
  void add_windings(const Vec3 &place, const Vec3 &within, ComplexVec3 &current_density) const
  {
    for (std::size_t c = 0; c < spaces.problem.coils.size(); ++c)
      for (const CoilPart &part : spaces.problem.coils[c].parts)
      {
        Vec3 density = spaces.windings.current_density(part.region, cell, place);
        if (density == Vec3{} || cell.region != part.region)
          density = spaces.windings.current_density(part.region, cell, within);
        for (int d = 0; d < 3; ++d)
          current_density[d] += density[d] * coils[c].current;
      }
  }

  FieldSample sample(const ComplexVec3 &flux_density, const ComplexVec3 &rate, Conditions at, const Vec3 &within) const
  {
    static const Material air;
    const Material &material = cell.region != air_region ? spaces.problem.regions[cell.region].material : air;
    const double omega = 2 * pi * at.frequency, mean_square = is_momentary ? 1 : 0.5,
                 squared_flux = squared_magnitude(flux_density);
    FieldSample result;
    result.flux_density = flux_density;
    result.rms_flux_density = std::sqrt(mean_square * squared_flux);
    const Magnetism::Curve curve = is_momentary ? material.magnetism.momentary(at) : material.magnetism.at(at);
    const Magnetism::Point point = curve.at_flux_density(std::sqrt(squared_flux), 0);
    result.relative_permeability = 1 / (mu0 * chord_reluctivity(point));
    result.loss_density = result.magnetic_loss_density =
        omega * point.field_strength * point.flux_density * curve.lag(point).sine / 2;

    if (cell.region != air_region && meshing::has_eddy_currents(spaces.problem, cell.region))
    {
      const double conductivity = material.conductivity(at);
      for (int d = 0; d < 3; ++d)
        result.current_density[d] = -conductivity * rate[d];
      result.loss_density += mean_square * conductivity * squared_magnitude(rate);
      result.skin_depth = conductivity > 0 ? std::sqrt(2 * chord_reluctivity(point) / (omega * conductivity)) : 0;
    }
    add_windings(at.place, within, result.current_density);
    if (material.conducts() && meshing::is_stranded(spaces.problem, cell.region))
    {
      at.place = within;
      const Windings::Losses losses = spaces.windings.losses(cell, at);
      result.loss_density +=
          mean_square * (losses.resistive * std::norm(coils[spaces.windings.part(cell.region)->coil].current) +
                         omega * losses.reluctivity.imag() * squared_flux);
    }
    return result;
  }
};
} // namespace

std::vector<FieldSample> Phasors::sample(int cell, const Grid &unit_points, const std::vector<double> &temperature,
                                         double time) const
{
  const Level &level = spaces.solved();
  const auto values_of = [&](const ComplexVector &unknowns)
  { return level.formulation->sample(cell, level.space().read(cell, unknowns).data(), unit_points); };
  const CellShape shape = points.mesh().shape(cell);
  const std::vector<Vec3> positions = shape.positions(unit_points);
  const Vec3 middle = shape.positions(grid(shape.dim, {0.5}))[0];

  std::vector<FieldSample> samples(positions.size());
  for (std::size_t tone = 0; tone < all_tones.size(); ++tone)
  {
    const ToneOnCell field{spaces, points.mesh().cell(cell), &ports[tone * problem.coils.size()],
                           all_tones[tone].is_momentary()};
    const Circumstances now = circumstances(all_tones[tone], temperature, time);
    const std::vector<FieldValue> values = values_of(extended[tone][0]),
                                  rates = past ? values_of(extended[tone][1]) : values;
    const Complex factor = past ? 1 : media[tone].rate();
    for (std::size_t q = 0; q < positions.size(); ++q)
    {
      const ComplexVec3 &rate = rates[q].potential;
      const FieldSample own =
          field.sample(values[q].flux_density, {factor * rate[0], factor * rate[1], factor * rate[2]},
                       {temperature[q], now.time, now.frequency, to_space(problem.dimension, positions[q])},
                       to_space(problem.dimension, 0.999 * positions[q] + 0.001 * middle));
      FieldSample &sum = samples[q];
      if (tone == 0)
        sum = own;
      else
      {
        sum.rms_flux_density = std::hypot(sum.rms_flux_density, own.rms_flux_density);
        sum.loss_density += own.loss_density;
        sum.magnetic_loss_density += own.magnetic_loss_density;
      }
    }
  }
  return samples;
}
} // namespace eddyheat

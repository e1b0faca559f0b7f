#include <eddyheat/geometry/length_scales.h>

#include <eddyheat/case/schedule.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
/// The reactive power of a loaded coil over its real power.
constexpr double typical_quality = 4;

/// The share of a coil's bore that the workpiece leaves to the flux.
constexpr double open_share = 0.5;

double greatest_amplitude(const Case &problem, const Coil &coil)
{
  double sum = 0;
  for (const Property &amplitude : coil.amplitudes)
  {
    double greatest = 0;
    for (const double time : input::sample_times(amplitude, problem.time))
      greatest = std::fmax(greatest, std::abs(input::sample(amplitude, time)));
    sum += greatest;
  }
  return sum;
}

/// A coil as a solenoid.
struct Solenoid
{
  double turns = 0;
  double extent = 0; ///< along which the field strength adds up to the ampere-turns, m
  double area = 0;   ///< through which the flux passes, m²; in planar per metre of depth
};

Solenoid solenoid_of(const Case &problem, const Coil &coil)
{
  // Go and return conductors each have the field of their own ampere-turns.
  Solenoid solenoid;
  Box section, whole;
  for (const CoilPart &part : coil.parts)
    for (const Body &body : bodies_of(problem, part.region))
    {
      whole.include(body.bounds(problem.dimension == Dimension::planar ? Dimension::planar : Dimension::three_d));
      if (part.direction == coil.parts[0].direction && !body.is_cavity &&
          (body.solid == 0 || body.solid == body.free->solids[0]))
      {
        section.include(body.section.bounds());
        solenoid.turns += coil.turns * problem.regions[part.region].shape.sweep.turns;
      }
    }
  const Vec3 size = whole.size();
  solenoid.extent = length(section.size());
  solenoid.area = open_share * (problem.dimension == Dimension::planar ? length(size) : pi / 4 * size[0] * size[1]);
  return solenoid;
}

double field_strength_of(const Case &problem, const Coil &coil)
{
  if (coil.drive == Drive::open)
    return 0;
  const auto [turns, extent, area] = solenoid_of(problem, coil);
  const double reactance = 2 * pi * input::frequency_span(problem).lower * mu0 * turns * turns * area / extent;
  const double resistance = reactance / typical_quality + coil.resistance + coil.load_resistance;
  const double impedance = coil.series_capacitance ? resistance : std::hypot(resistance, reactance);
  const auto most = [&](Drive drive, double limit)
  { return coil.drive == drive ? std::min(limit, greatest_amplitude(problem, coil)) : limit; };
  const double tank_gain = coil.parallel_capacitance ? typical_quality : 1;
  const double current = std::min({tank_gain * most(Drive::current, coil.most_current),
                                   most(Drive::voltage, coil.most_voltage) / impedance,
                                   std::sqrt(2 * most(Drive::power, coil.most_power) / resistance)});
  return turns * current / extent;
}
} // namespace

double typical_field_strength(const Case &problem)
{
  double strongest = 0;
  if (problem.electromagnetics)
    for (const Coil &coil : problem.coils)
      strongest = std::max(strongest, field_strength_of(problem, coil));
  return strongest;
}
} // namespace eddyheat::meshing

#include <eddyheat/field/solution.h>

#include <numeric>

namespace eddyheat
{
FieldSolution::FieldSolution(const Case &problem, const MaterialPoints &points, std::size_t n_tones)
    : loss_density(points.size()), powers(problem.regions.size()), magnetic_powers(powers), proximity_powers(powers),
      unmet_powers(powers), tone_powers(n_tones, powers), ports(n_tones * problem.coils.size()),
      totals(problem.coils.size()), delivered(totals.size()), instantaneous(totals.size())
{
}

void FieldSolution::sum_up(double weight)
{
  for (std::size_t c = 0; c < totals.size(); ++c)
  {
    CoilTotals sum{0, 0, 0, 0, ports[c].limit};
    for (std::size_t port = c; port < ports.size(); port += totals.size())
    {
      sum.power += weight * source_power(ports[port]);
      sum.current = std::hypot(sum.current, std::sqrt(weight) * std::abs(ports[port].source_current));
      sum.voltage = std::hypot(sum.voltage, std::sqrt(weight) * std::abs(ports[port].source_voltage));
      sum.winding_current = std::hypot(sum.winding_current, std::sqrt(weight) * std::abs(ports[port].current));
    }
    totals[c] = sum;
    delivered[c] = sum.power;
  }
}

void FieldSolution::note_hold(const Excitation &excitation)
{
  if (excitation.held_coil && excitation.asks(*excitation.held_coil) && excitation.is_shut_off(*excitation.held_coil))
    totals[*excitation.held_coil].limit = Limit::hold;
}

void FieldSolution::require_finite() const
{
  if (!std::isfinite(std::accumulate(powers.begin(), powers.end(), 0.0)))
    throw RunError("the field is not finite. Look for extreme drives, sizes or properties.");
}

Vec3 lorentz_force(Dimension dimension, const ComplexVec3 &current_density, const ComplexVec3 &flux_density)
{
  const double factor = dimension == Dimension::axisymmetric ? -0.5 : 0.5; // r, z, phi is left-handed
  Vec3 force{};
  for (int d = 0, e = 1, f = 2; d < 3; ++d, e = (e + 1) % 3, f = (f + 1) % 3)
    force[d] =
        factor *
        (current_density[e] * std::conj(flux_density[f]) - current_density[f] * std::conj(flux_density[e])).real();
  return force;
}

std::vector<double> power_scales(const std::vector<double> &powers)
{
  const double least = 1e-6 * std::accumulate(powers.begin(), powers.end(), 0.0);
  return mapped(powers, [least](double power) { return std::max(power, least); });
}
} // namespace eddyheat

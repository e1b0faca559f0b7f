#include <eddyheat/field/nonlinear/iteration_error.h>

#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
namespace
{
/// What Newton's method leaves changes sign from place to place. About this share of its L1 norm is an error of power.
constexpr double signed_share = 0.3;

/// The contraction is taken to be no better than the linear solves allow. It is trusted less by that factor at each new
/// time, so that it is soon measured again.
constexpr double least_contraction = 0.07, distrust = 1.1;
} // namespace

double relative_change(const MaterialPoints &points, const FieldSolution &before, const FieldSolution &after)
{
  PointValues magnitudes = difference(after.loss_density, before.loss_density);
  for (double &value : magnitudes)
    value = std::abs(value);
  const std::vector<double> changes = points.powers(magnitudes, after.powers.size()),
                            scales = power_scales(after.powers);
  double most = 0;
  for (std::size_t region = 0; region < changes.size(); ++region)
    most = std::max(most, relative(changes[region], scales[region]));
  const double apparent = apparent_power(after.ports);
  for (std::size_t port = 0; port < std::min(before.ports.size(), after.ports.size()); ++port)
  {
    const CoilState &a = before.ports[port], &b = after.ports[port];
    most = std::max(
        most, relative(std::abs(b.current * (b.voltage - a.voltage)) + std::abs(b.voltage * (b.current - a.current)),
                       2 * apparent));
  }
  return most;
}

/// The first step's change is that from the last time, so the third is the first to show the rate.
double IterationError::after(double time, double change)
{
  n_steps = time == present_time ? n_steps + 1 : 1;
  if (n_steps == 1)
    contraction = std::min(1.0, distrust * contraction);
  else if (n_steps > 2 && last_change > 0 && change > 0)
    contraction = std::clamp(change / last_change, least_contraction, 1.0);
  present_time = time;
  last_change = change;
  return std::max(signed_share * contraction, measured_share) * last_change;
}

void IterationError::calibrate(const FieldSolution &iterate, const FieldSolution &converged)
{
  const std::vector<double> scales = power_scales(converged.powers);
  double error = 0;
  for (std::size_t region = 0; region < scales.size(); ++region)
    error = std::max(error, relative(std::abs(iterate.powers[region] - converged.powers[region]), scales[region]));
  measured_share = std::max(measured_share / 2, std::min(1.0, relative(error, last_change)));
}
} // namespace eddyheat

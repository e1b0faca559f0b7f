#include <eddyheat/field/track.h>

#include <utility>

namespace eddyheat
{
namespace
{
void move_on(Track &track, double time, const Case &problem)
{
  const Rule &rule = gauss(2);
  for (std::size_t listed = 0; listed < track.periods.size(); ++listed)
    for (std::size_t q = 0; q < rule.points.size(); ++q)
    {
      const double at = std::max(0.0, track.time + rule.points[q] * (time - track.time));
      track.periods[listed] +=
          rule.weights[q] * (time - track.time) * problem.electromagnetics->frequencies[listed]({room_temperature, at});
    }
  track.time = time;
}

Demand demand_within(const Case &problem, const Leg &leg, double time)
{
  if (time <= 0 || time == leg.end)
    return leg.demand;
  Demand demand = demand_at(problem, time);
  demand.held_power = leg.demand.held_power;
  return demand;
}

/// The steps smooth a voltage's jumps, which would lower its rms.
void restore_voltages(const Case &problem, const Demand &demand, FieldSolution &solution)
{
  for (std::size_t c = 0; c < problem.coils.size(); ++c)
    if (const Coil &coil = problem.coils[c]; coil.drive == Drive::voltage && !coil.waveform.is_sine())
    {
      const double amplitude = std::abs(solution.ports[c].source_voltage / coil.waveform.harmonic(1));
      solution.totals[c].voltage =
          coil.waveform.strength() * (coil.amplitudes[0].is_constant() ? std::abs(demand.amplitudes[c]) : amplitude);
    }
}
} // namespace

Demand felt_demand(const Case &problem, const Demand &demand, const Track &track, double step)
{
  if (!problem.is_in_time_domain())
    return demand;
  Demand momentary{
      std::vector<double>(problem.coils.size()), HUGE_VAL, std::nullopt, {demand.frequencies[0]}, demand.shifts};
  for (int listed = 0; listed < demand.n_listed(); ++listed)
    for (int c = 0; c < demand.n_coils(); ++c)
    {
      const Coil &coil = problem.coils[c];
      const double at = track.periods[listed] + coil.phase / (2 * pi), half = step * demand.frequencies[listed] / 2;
      const bool is_smoothed = coil.drive == Drive::voltage && !coil.waveform.is_sine() && half > 0;
      momentary.amplitudes[c] +=
          demand.delivered(c, listed) * (is_smoothed ? coil.waveform.mean(at - half, at + half) : coil.waveform(at));
    }
  return momentary;
}

void remember(const Case &problem, Track &track, const std::vector<double> &powers)
{
  const double periods = track.periods[0];
  track.last_period.add({track.time, periods / problem.electromagnetics->common_periods, periods, powers, track.ports});
}

Track walk(Phasors &phasors, const Case &problem, Track track, const Leg &leg, int n_steps, LinearWork &work)
{
  const double start = track.time, step = (leg.end - start) / n_steps;
  // The rate is a difference of two solutions, and short steps add up their errors.
  const double accuracy = leg.accuracy * std::clamp(2 * pi * leg.demand.frequencies[0] * step, 0.01, 1.0);
  PointValues mean_loss(track.solution.loss_density.size());
  std::vector<double> mean_delivered(problem.coils.size());
  FieldState earlier = track.state;
  for (int i = 1; i <= n_steps; ++i)
  {
    const double share = static_cast<double>(i) / n_steps;
    move_on(track, i == n_steps ? leg.end : start + i * step, problem);
    ThermalState thermal = leg.end_thermal;
    thermal.approach(leg.start_thermal, 1 - share);
    FieldState past = std::move(earlier);
    past.blend(i == 1 ? 0 : -0.5 / step, (i == 1 ? 1 : 2) / step, track.state);

    const Demand demand = felt_demand(problem, demand_within(problem, leg, track.time), track, step);
    phasors.prepare({thermal, std::max(0.0, track.time), demand, (i == 1 ? 1 : 1.5) / step, &past},
                    track.solution.loss_density);
    track.solution = phasors.solve(accuracy, track.solution.loss_density, work);
    earlier = std::exchange(track.state, phasors.state());
    track.ports = track.solution.ports;
    if (!problem.is_in_time_domain())
      continue;
    remember(problem, track, track.solution.powers);
    // Euler's step gives the electric field of its middle. From there on it is the trapezoidal rule.
    const double weight = ((i == 1 ? 1 : 0.5) + (i == n_steps ? 0 : 0.5)) / n_steps;
    add(mean_loss, weight, track.solution.loss_density);
    add(mean_delivered, weight, track.solution.delivered);
  }
  if (problem.is_in_time_domain())
  {
    track.last_period.write_means(track.solution);
    restore_voltages(problem, leg.demand, track.solution);
    track.solution.loss_density = std::move(mean_loss);
    track.solution.delivered = std::move(mean_delivered);
  }
  return track;
}

Track wait(const Case &problem, Track track, const Leg &leg)
{
  constexpr int pieces = 64;
  const double start = track.time;
  for (int i = 1; i <= pieces; ++i)
  {
    move_on(track, i == pieces ? leg.end : start + (leg.end - start) * i / pieces, problem);
    if (problem.is_in_time_domain())
      remember(problem, track, track.solution.powers);
  }
  return track;
}
} // namespace eddyheat

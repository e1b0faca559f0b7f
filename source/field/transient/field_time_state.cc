#include <eddyheat/field/transient/field_time_state.h>

#include <eddyheat/linalg/vector.h>

#include <utility>

namespace eddyheat
{
namespace
{
void advance_time(FieldTimeState &time_state, double time, const Case &problem)
{
  const Quadrature1D &rule = gauss(2);
  for (std::size_t listed = 0; listed < time_state.periods.size(); ++listed)
    for (std::size_t q = 0; q < rule.points.size(); ++q)
    {
      const double at = std::max(0.0, time_state.time + rule.points[q] * (time - time_state.time));
      time_state.periods[listed] += rule.weights[q] * (time - time_state.time) *
                                    problem.electromagnetics->frequencies[listed]({room_temperature, at});
    }
  time_state.time = time;
}

Excitation demand_within(const Case &problem, const TimeInterval &time_interval, double time)
{
  if (time <= 0 || time == time_interval.end)
    return time_interval.excitation;
  Excitation excitation = excitation_at(problem, time);
  excitation.held_power = time_interval.excitation.held_power;
  return excitation;
}

/// The steps smooth a voltage's jumps, which would lower its rms.
void restore_voltages(const Case &problem, const Excitation &excitation, FieldSolution &solution)
{
  for (std::size_t c = 0; c < problem.coils.size(); ++c)
    if (const Coil &coil = problem.coils[c]; coil.drive == Drive::voltage && !coil.waveform.is_sine())
    {
      const double amplitude = std::abs(solution.ports[c].source_voltage / coil.waveform.harmonic(1));
      solution.totals[c].voltage = coil.waveform.strength() *
                                   (coil.amplitudes[0].is_constant() ? std::abs(excitation.amplitudes[c]) : amplitude);
    }
}
} // namespace

void PeriodAverage::add(Record record)
{
  records.push_back(std::move(record));
  while (records.size() > 2 && records[1].common <= records.back().common - 1)
    records.pop_front();
}

void PeriodAverage::write_means(FieldSolution &solution) const
{
  // The trapezoidal rule, of whose first interval only a share lies within the period.
  std::vector<double> weights(records.size());
  for (std::size_t k = 1; k < records.size(); ++k)
  {
    const Record &a = records[k - 1], &b = records[k];
    const double share = std::min(1.0, (b.common - records.back().common + 1) / (b.common - a.common));
    weights[k - 1] += (b.time - a.time) * share * share / 2;
    weights[k] += (b.time - a.time) * share * (1 - share / 2);
  }
  const double duration = std::accumulate(weights.begin(), weights.end(), 0.0);

  solution.instantaneous = records.back().coils;
  solution.powers.assign(solution.powers.size(), 0);
  solution.ports.assign(solution.ports.size(), {});
  solution.totals.assign(solution.totals.size(), {});
  for (std::size_t k = 0; k < records.size(); ++k)
  {
    const double weight = weights[k] / duration;
    const Complex turn = std::polar(2 * weight, -2 * pi * records[k].first);
    eddyheat::add(solution.powers, weight, records[k].powers);
    for (std::size_t c = 0; c < solution.ports.size(); ++c)
    {
      const CoilState &now = records[k].coils[c];
      for (const auto quantity : coil_phasors)
        solution.ports[c].*quantity += turn * (now.*quantity).real();
      CoilTotals &sum = solution.totals[c];
      sum.power += 2 * weight * source_power(now);
      sum.current += 2 * weight * std::norm(now.source_current);
      sum.voltage += 2 * weight * std::norm(now.source_voltage);
      sum.winding_current += 2 * weight * std::norm(now.current);
    }
  }
  for (CoilTotals &sum : solution.totals)
    sum = {sum.power, std::sqrt(sum.current), std::sqrt(sum.voltage), std::sqrt(sum.winding_current), Limit::none};
}

Excitation applied_excitation(const Case &problem, const Excitation &excitation, const FieldTimeState &time_state,
                              double step)
{
  if (!problem.is_in_time_domain())
    return excitation;
  Excitation instantaneous{std::vector<double>(problem.coils.size()),
                           HUGE_VAL,
                           std::nullopt,
                           {excitation.frequencies[0]},
                           excitation.shifts};
  for (int listed = 0; listed < excitation.n_listed(); ++listed)
    for (int c = 0; c < excitation.n_coils(); ++c)
    {
      const Coil &coil = problem.coils[c];
      const double at = time_state.periods[listed] + coil.phase / (2 * pi),
                   half = step * excitation.frequencies[listed] / 2;
      const bool is_smoothed = coil.drive == Drive::voltage && !coil.waveform.is_sine() && half > 0;
      instantaneous.amplitudes[c] += excitation.delivered(c, listed) *
                                     (is_smoothed ? coil.waveform.mean(at - half, at + half) : coil.waveform(at));
    }
  return instantaneous;
}

void remember(const Case &problem, FieldTimeState &time_state, const std::vector<double> &powers)
{
  const double periods = time_state.periods[0];
  time_state.last_period.add(
      {time_state.time, periods / problem.electromagnetics->common_periods, periods, powers, time_state.ports});
}

FieldTimeState integrate_interval(FemFieldSolver &phasors, const Case &problem, FieldTimeState time_state,
                                  const TimeInterval &time_interval, int n_steps, LinearSolveCounts &work)
{
  const double start = time_state.time, step = (time_interval.end - start) / n_steps;
  // The rate is a difference of two solutions, and short steps add up their errors.
  const double accuracy =
      time_interval.accuracy * std::clamp(2 * pi * time_interval.excitation.frequencies[0] * step, 0.01, 1.0);
  PointValues mean_loss(time_state.solution.loss_density.size());
  std::vector<double> mean_delivered(problem.coils.size());
  FieldState earlier = time_state.state;
  for (int i = 1; i <= n_steps; ++i)
  {
    const double share = static_cast<double>(i) / n_steps;
    advance_time(time_state, i == n_steps ? time_interval.end : start + i * step, problem);
    ThermalState thermal = time_interval.end_thermal;
    thermal.approach(time_interval.start_thermal, 1 - share);
    FieldState past = std::move(earlier);
    past.blend(i == 1 ? 0 : -0.5 / step, (i == 1 ? 1 : 2) / step, time_state.state);

    const Excitation excitation =
        applied_excitation(problem, demand_within(problem, time_interval, time_state.time), time_state, step);
    phasors.prepare({thermal, std::max(0.0, time_state.time), excitation, (i == 1 ? 1 : 1.5) / step, &past},
                    time_state.solution.loss_density);
    time_state.solution = phasors.solve(accuracy, time_state.solution.loss_density, work);
    earlier = std::exchange(time_state.state, phasors.state());
    time_state.ports = time_state.solution.ports;
    if (!problem.is_in_time_domain())
      continue;
    remember(problem, time_state, time_state.solution.powers);
    // Euler's step gives the electric field of its middle. From there on it is the trapezoidal rule.
    const double weight = ((i == 1 ? 1 : 0.5) + (i == n_steps ? 0 : 0.5)) / n_steps;
    add(mean_loss, weight, time_state.solution.loss_density);
    add(mean_delivered, weight, time_state.solution.delivered);
  }
  if (problem.is_in_time_domain())
  {
    time_state.last_period.write_means(time_state.solution);
    restore_voltages(problem, time_interval.excitation, time_state.solution);
    time_state.solution.loss_density = std::move(mean_loss);
    time_state.solution.delivered = std::move(mean_delivered);
  }
  return time_state;
}

FieldTimeState skip_interval(const Case &problem, FieldTimeState time_state, const TimeInterval &time_interval)
{
  constexpr int pieces = 64;
  const double start = time_state.time;
  for (int i = 1; i <= pieces; ++i)
  {
    advance_time(time_state, i == pieces ? time_interval.end : start + (time_interval.end - start) * i / pieces,
                 problem);
    if (problem.is_in_time_domain())
      remember(problem, time_state, time_state.solution.powers);
  }
  return time_state;
}
} // namespace eddyheat

#include <eddyheat/coupling/control/generator.h>

#include <eddyheat/base/format.h>
#include <eddyheat/case/schedule.h>
#include <eddyheat/coupling/time/time_breakpoints.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
/// The search leaves 4.999999999998 for a formula's turn at 5.
double tidied(double time, double end)
{
  const double round = std::stod(rounded(time, 8));
  return std::abs(round - time) < same_time * end ? round : time;
}

/// Evenly spread over the run, and on both sides of each turn.
std::vector<double> sample_times(const std::vector<double> &turns, double end)
{
  constexpr int intervals = 1024;
  std::vector<double> times;
  for (int i = 0; i <= intervals; ++i)
    times.push_back(end * i / intervals);
  for (const double turn : turns)
    for (const double side : {-2, 2})
      times.push_back(std::clamp(turn + side * same_time * end, 0.0, end));
  boost::sort(times);
  return times;
}
} // namespace

Generator::Generator(const Case &problem) : problem(problem), peaks(excitation_at(problem, 0).amplitudes.size())
{
  const double end = problem.time.end;
  for (const Property &property : input::generator_schedules(problem))
    if (property.depends_on(Variable::time))
      for (const double time : time_breakpoints(property, end))
        all_breakpoints.push_back(tidied(time, end));

  const std::vector<double> times = sample_times(all_breakpoints, end);
  const std::vector<Excitation> demands = mapped(times, [&](double time) { return excitation_at(problem, time); });
  for (std::size_t c = 0; c < peaks.size(); ++c)
    peaks[c] = max_over(
        demands, [c](const Excitation &demand) { return std::abs(demand.amplitudes[c]); }, 0);
  double most = 0, integral = 0;
  for (std::size_t i = 0; i < times.size(); ++i)
  {
    double strength = 0;
    for (std::size_t c = 0; c < peaks.size(); ++c)
      if (peaks[c] > 0)
        strength += std::pow(demands[i].amplitudes[c] / peaks[c], is_power(c) ? 1 : 2);
    if (strength > most)
      std::tie(most, strongest_time) = std::pair(strength, times[i]);
    integral += strength * (times[i] - times[i > 0 ? i - 1 : 0]);
    last_on = strength > 0 ? times[i] : last_on;
  }
  if (most * end > 0)
    mean_share = integral / (most * end);
}

Excitation Generator::beside(double time, double side) const
{
  Excitation excitation = excitation_at(problem, time);
  const double end = problem.time.end;
  const Excitation near = excitation_at(problem, std::clamp(time + 3 * side * same_time * end, 0.0, end));
  for (std::size_t c = 0; c < peaks.size(); ++c)
    if (std::abs(near.amplitudes[c] - excitation.amplitudes[c]) > 1e-3 * peaks[c])
      excitation.amplitudes[c] = near.amplitudes[c];
  for (std::size_t listed = 0; listed < near.frequencies.size(); ++listed)
    if (std::abs(near.frequencies[listed] - excitation.frequencies[listed]) > 1e-5 * excitation.frequencies[listed])
      excitation.frequencies[listed] = near.frequencies[listed];
  // The tail of a smooth pulse would take the field down to where numbers underflow.
  for (std::size_t c = 0; c < peaks.size(); ++c)
    if (std::abs(excitation.amplitudes[c]) < (is_power(c) ? 1e-10 : 1e-5) * peaks[c])
      excitation.amplitudes[c] = 0;
  excitation.held_power = held_power;
  return excitation;
}

bool Generator::switches_off(double time) const
{
  const Excitation shortly_before = before(std::max(0.0, time - 1e-3 * problem.time.end)), last = before(time),
                   next = after(time);
  for (std::size_t c = 0; c < peaks.size(); ++c)
    if (std::abs(next.amplitudes[c]) < std::abs(last.amplitudes[c]) / 2 ||
        (next.amplitudes[c] == 0 && shortly_before.amplitudes[c] != 0))
      return true;
  return false;
}

Excitation Generator::strongest() const
{
  Excitation excitation = excitation_at(problem, strongest_time);
  excitation.shifts = excitation_at(problem, 0).shifts;
  return excitation;
}
} // namespace eddyheat

#include <eddyheat/case/schedule.h>

#include <algorithm>

namespace eddyheat::input
{
std::vector<double> sample_times(const Property &schedule, const TimeSettings &time)
{
  if (schedule.is_constant())
    return {0};
  constexpr int intervals = 4096;
  std::vector<double> times = time.report_at;
  for (int i = 0; i <= intervals; ++i)
    times.push_back(time.end * i / intervals);

  // A short heating may be followed by a long cooling.
  for (double early = time.end; early > 1e-8 * time.end; early /= 1.01)
    times.push_back(early);
  for (const double corner : schedule.corners(Variable::time))
    if (corner > 0 && corner < time.end)
      times.push_back(corner);
  std::sort(times.begin(), times.end());
  return times;
}

double sample(const Property &schedule, double time)
{
  Conditions at;
  at.time = time;
  try
  {
    return schedule(at);
  }
  catch (const RunError &)
  {
    return std::numeric_limits<double>::quiet_NaN();
  }
}

bool is_driven(const Coil &coil, const TimeSettings &time)
{
  for (const Property &amplitude : coil.amplitudes)
    for (const double t : sample_times(amplitude, time))
      if (sample(amplitude, t) != 0)
        return true;
  return false;
}

std::vector<Property> generator_schedules(const Case &problem)
{
  std::vector<Property> all =
      problem.electromagnetics ? problem.electromagnetics->frequencies : std::vector<Property>();
  for (const Coil &coil : problem.coils)
  {
    all.insert(all.end(), coil.amplitudes.begin(), coil.amplitudes.end());
    if (coil.hold)
      all.push_back(coil.hold->temperature);
  }
  return all;
}

Interval frequency_span(const Case &problem)
{
  Interval span{HUGE_VAL, 0};
  for (const Property &frequency : problem.electromagnetics->frequencies)
    for (const double time : sample_times(frequency, problem.time))
      span = {std::fmin(span.lower, sample(frequency, time)), std::fmax(span.upper, sample(frequency, time))};
  return span;
}

bool has_one_frequency(const Electromagnetics &settings)
{
  return settings.frequencies.size() == 1 && settings.frequencies[0].is_constant() && !settings.resonant_coil;
}
} // namespace eddyheat::input

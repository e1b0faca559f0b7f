#include <eddyheat/case/schedule.h>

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
  boost::sort(times);
  return times;
}

double sample(const Property &schedule, double time)
{
  try
  {
    return schedule({room_temperature, time});
  }
  catch (const RunError &)
  {
    return std::numeric_limits<double>::quiet_NaN();
  }
}

bool is_driven(const Coil &coil, const TimeSettings &time)
{
  const auto is_ever_on = [&](const Property &amplitude)
  { return any_of(sample_times(amplitude, time), [&](double t) { return sample(amplitude, t) != 0; }); };
  return any_of(coil.amplitudes, is_ever_on);
}

std::vector<Property> generator_schedules(const Case &problem)
{
  std::vector<Property> all =
      problem.electromagnetics ? problem.electromagnetics->frequencies : std::vector<Property>();
  for (const Coil &coil : problem.coils)
  {
    boost::push_back(all, coil.amplitudes);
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

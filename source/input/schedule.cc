#include <eddyheat/input/schedule.h>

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
  const std::vector<double> times = sample_times(coil.amplitude, time);
  return std::any_of(times.begin(), times.end(), [&](double t) { return sample(coil.amplitude, t) != 0; });
}
} // namespace eddyheat::input

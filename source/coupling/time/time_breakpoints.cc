#include <eddyheat/coupling/time/time_breakpoints.h>

#include <algorithm>
#include <functional>

namespace eddyheat
{
namespace
{
using Function = std::function<double(double)>;

/// Bisection for a jump or a kink: the middle lies on the side whose parabola it is nearer to.
double locate_breakpoint(const Function &value, double before, double after, double end)
{
  const auto continued = [&](double time, double away)
  {
    const auto at = [&](int steps) { return value(std::clamp(time + steps * away, 0.0, end)); };
    return 3 * (at(0) - at(1)) + at(2);
  };
  while (after - before > 1e-12 * end)
  {
    const double half = (after - before) / 2, middle = before + half, found = value(middle);
    const double from_left = continued(before, -half), from_right = continued(after, half);
    (std::abs(found - from_left) < std::abs(found - from_right) ? before : after) = middle;
  }
  return before;
}

constexpr int intervals = 4096;

std::vector<double> samples_of(const Function &value, double end)
{
  std::vector<double> values;
  for (int i = 0; i <= intervals; ++i)
    values.push_back(value(end * i / intervals));
  return values;
}

/// A jump or a kink shows as a second difference that stands out from those round it.
void add_breakpoints(const Function &value, double end, std::vector<double> &times)
{
  const std::vector<double> values = samples_of(value, end);
  const auto bend = [&](int i)
  { return i > 0 && i < intervals ? std::abs(values[i - 1] - 2 * values[i] + values[i + 1]) : 0; };
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  const double scale = std::max(std::abs(*least), std::abs(*most));
  for (int i = 0; i < intervals; ++i)
  {
    const double own = bend(i) + bend(i + 1);
    const bool is_steep = std::abs(values[i + 1] - values[i]) > 0.1 * (*most - *least) + 1e-12 * scale;
    const bool stands_out = own > 1e-10 * scale + 20 * (bend(i - 2) + bend(i + 3)) && own >= bend(i - 1) + bend(i) &&
                            own >= bend(i + 1) + bend(i + 2);
    if (is_steep || stands_out)
      times.push_back(locate_breakpoint(value, end * i / intervals, end * (i + 1) / intervals, end));
  }
}
} // namespace

std::vector<double> time_breakpoints(const Property &property, double end, const std::vector<Vec3> &places)
{
  std::vector<double> times = property.corners(Variable::time);
  const std::size_t n_places = !times.empty() ? 0 : property.depends_on(Variable::place) ? places.size() : 1;
  for (std::size_t p = 0; p < n_places; ++p)
    try
    {
      add_breakpoints([&](double time) { return property({room_temperature, time, 0, places[p]}); }, end, times);
    }
    catch (const RunError &)
    {
      // It need not hold in these conditions. If it fails in the run's own, that is reported there.
    }
  return times;
}

std::vector<double> narrow_extrema(const Property &property, double end, double width, double share)
{
  if (!property.depends_on(Variable::time) || property.depends_on(Variable::place) ||
      !property.corners(Variable::time).empty())
    return {};
  std::vector<double> values, times;
  try
  {
    values = samples_of([&](double time) { return property({room_temperature, time}); }, end);
  }
  catch (const RunError &)
  {
    return {}; // as in time_breakpoints()
  }
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  const double least_fall = share * (*most - *least);
  const int reach = static_cast<int>(std::min(width / end, 1.0) * intervals / 2);
  const auto falls_off = [&](int from, int direction, double sign)
  {
    for (int i = from; std::abs(i - from) <= reach && i >= 0 && i <= intervals; i += direction)
      if (sign * (values[from] - values[i]) > least_fall)
        return true;
    return false;
  };
  for (int i = 1; i < intervals; ++i)
    for (const double sign : {1, -1})
      if (sign * (values[i] - values[i - 1]) > 0 && sign * (values[i] - values[i + 1]) >= 0 && falls_off(i, -1, sign) &&
          falls_off(i, 1, sign))
        times.push_back(end * i / intervals);
  return times;
}
} // namespace eddyheat

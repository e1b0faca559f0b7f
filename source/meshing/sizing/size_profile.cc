#include <eddyheat/meshing/sizing/size_profile.h>

#include <eddyheat/base/algorithms.h>

#include <algorithm>
#include <cmath>

namespace eddyheat::meshing
{
namespace
{
/// The mean of 1/h where h runs straight from a to b.
double mean_inverse(double a, double b)
{
  return a == b ? 1 / a : std::log1p((b - a) / a) / (b - a);
}
} // namespace

SizeProfile::SizeProfile(double lower, double upper, double largest, double growth)
    : lower(lower), upper(upper),
      steep_slope(std::log(growth)), limits{{lower, std::min(largest, 10 * (upper - lower)), 0, upper - lower}}
{
}

void SizeProfile::limit(double origin, const FrontLayers &layers)
{
  // With the slope ln(growth) each cell is `growth` times the one before.
  const double slope = std::log(layers.growth);
  if (std::isfinite(layers.first))
    limits.push_back({origin, layers.first * slope / (layers.growth - 1), slope, layers.depth});
}

double SizeProfile::size_at(double x, const Limit &limit) const
{
  const double distance = std::abs(x - limit.origin), within = std::min(distance, limit.depth);
  return limit.start + limit.slope * within + steep_slope * (distance - within);
}

double SizeProfile::size_at(double x) const
{
  return min_over(limits, [&](const Limit &limit) { return size_at(x, limit); });
}

std::vector<double> SizeProfile::corners() const
{
  std::vector<double> points{lower, upper};
  for (const Limit &limit : limits)
    for (const double x : {limit.origin - limit.depth, limit.origin + limit.depth})
      if (lower < x && x < upper)
        points.push_back(x);
  boost::sort(points);
  for (std::size_t k = points.size() - 1; k > 0; --k)
    for (std::size_t i = 0; i < limits.size(); ++i)
      for (std::size_t j = 0; j < i; ++j)
      {
        const auto excess = [&](double x) { return size_at(x, limits[i]) - size_at(x, limits[j]); };
        const double from = points[k - 1], to = points[k], before = excess(from), after = excess(to);
        if (before * after < 0)
          points.push_back(from + (to - from) * before / (before - after));
      }
  boost::sort(points);
  return points;
}

double SizeProfile::count() const
{
  const std::vector<double> x = corners();
  double sum = 0;
  for (std::size_t k = 1; k < x.size(); ++k)
    sum += (x[k] - x[k - 1]) * mean_inverse(size_at(x[k - 1]), size_at(x[k]));
  return sum;
}

std::vector<double> SizeProfile::divide(int n) const
{
  const std::vector<double> x = corners();
  const double step = count() / n;
  std::vector<double> points;
  double before = 0;
  int i = 1;
  for (std::size_t k = 1; k < x.size(); ++k)
  {
    const double width = x[k] - x[k - 1], from = size_at(x[k - 1]), to = size_at(x[k]);
    const double after = before + width * mean_inverse(from, to);
    for (; i < n && i * step < after; ++i)
    {
      const double cells = i * step - before, slope = (to - from) / width;
      points.push_back(x[k - 1] + from * (slope == 0 ? cells : std::expm1(slope * cells) / slope));
    }
    before = after;
  }
  points.push_back(upper);
  return points;
}
} // namespace eddyheat::meshing

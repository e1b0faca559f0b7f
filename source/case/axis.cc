#include <eddyheat/case/axis.h>

namespace eddyheat::input
{
namespace
{
/// Where a shape and its copies meet the axis of an axisymmetric model, a hollow included.
std::vector<Interval> on_axis(const Shape &shape)
{
  std::vector<Interval> first;
  if (shape.kind == ShapeKind::cylinder && shape.radius.lower == 0)
    first = {shape.z};
  const double middle = shape.center[2];
  if (shape.kind == ShapeKind::sphere)
    first = {{middle - shape.radius.upper, middle - shape.radius.lower},
             {middle + shape.radius.lower, middle + shape.radius.upper}};
  for (std::size_t i = 0; i < shape.points.size(); ++i)
  {
    const auto &corner = shape.points[i], &next = shape.points[(i + 1) % shape.points.size()];
    const double other = next[0] == 0 ? next[1] : corner[1];
    if (corner[0] == 0)
      first.push_back({std::min(corner[1], other), std::max(corner[1], other)});
  }

  std::vector<Interval> all;
  for (int copy = 0; copy < shape.copies; ++copy)
    for (const Interval &interval : first)
      all.push_back({interval.lower + copy * shape.pitch, interval.upper + copy * shape.pitch});
  return all;
}
} // namespace

bool touches_axis(const std::vector<Region> &regions, int index)
{
  std::vector<Interval> covers;
  for (std::size_t later = index + 1; later < regions.size(); ++later)
    for (const Interval &cover : on_axis(regions[later].shape))
      if (cover.upper > cover.lower)
        covers.push_back(cover);
  boost::sort(covers, [](const Interval &a, const Interval &b) { return a.lower < b.lower; });

  constexpr double round_off = 1e-12; // m
  for (const Interval &own : on_axis(regions[index].shape))
  {
    std::optional<double> covered_to;
    for (const Interval &cover : covers)
      if (const double next = covered_to.value_or(own.lower); cover.lower <= next + round_off && cover.upper >= next)
        covered_to = cover.upper;
    if (!covered_to || *covered_to < own.upper - round_off)
      return true;
  }
  return false;
}
} // namespace eddyheat::input

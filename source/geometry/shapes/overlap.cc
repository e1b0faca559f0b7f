#include <eddyheat/geometry/shapes/body.h>

#include <eddyheat/base/algorithms.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
/// With these an overlap is seen once it is deeper than about 1e-4 of a radius.
constexpr int points_per_edge = 64, heights_per_slab = 64;

/// What a body covers at one height, or one connected part of that.
struct Band
{
  const Spine &spine;
  double inner, outer;
};

/// Whether some of `b` lies strictly between the offsets of `a`. As `b` is connected, it is enough to know the range
/// of those offsets along its outlines.
bool enters(const Band &a, const Band &b, double tolerance)
{
  double lowest = unlimited, highest = -unlimited;
  for (const double offset : {b.inner, b.outer})
    for (const Edge &edge : b.spine.outline(offset))
      for (int i = 0; i < points_per_edge; ++i)
      {
        Vec3 point = edge.from + static_cast<double>(i) / points_per_edge * (edge.to - edge.from);
        if (edge.radius > 0)
          point = edge.center + edge.radius / length(point - edge.center) * (point - edge.center);
        lowest = std::min(lowest, a.spine.offset(point));
        highest = std::max(highest, a.spine.offset(point));
      }
  if (const double middle = b.spine.offset(a.spine.center); b.inner <= middle && middle <= b.outer)
    lowest = a.spine.innermost();
  return std::min(highest, a.outer) - std::max(lowest, a.inner) > tolerance;
}

bool overlap_at(const Body &a, const Body &b, double z, double tolerance)
{
  const std::vector<double> first = a.section.crossings(z), second = b.section.crossings(z);
  for (std::size_t i = 0; i < first.size(); i += 2)
    for (std::size_t j = 0; j < second.size(); j += 2)
    {
      const Band one{a.spine, first[i], first[i + 1]}, other{b.spine, second[j], second[j + 1]};
      if (enters(one, other, tolerance) || enters(other, one, tolerance))
        return true;
    }
  return false;
}
} // namespace

bool overlap(const Body &a, const Body &b)
{
  const Box first = a.bounds(Dimension::three_d), second = b.bounds(Dimension::three_d);
  const double tolerance = round_off * length(first.size() + second.size());
  for (int d = 0; d < 3; ++d)
    if (std::min(first.upper[d], second.upper[d]) - std::max(first.lower[d], second.lower[d]) <= tolerance)
      return false;
  std::vector<double> heights;
  for (const Body *body : {&a, &b})
    for (const Edge &edge : body->section.edges())
      heights.push_back(edge.from[1]);
  heights = distinct(heights, tolerance);
  const int n = a.section.is_axis_parallel() && b.section.is_axis_parallel() ? 1 : heights_per_slab;
  for (std::size_t slab = 1; slab < heights.size(); ++slab)
    for (int i = 0; i < n; ++i)
    {
      // Denser towards the corners, which enter first.
      const double share = (1 - std::cos(pi * (i + 0.5) / n)) / 2;
      if (overlap_at(a, b, heights[slab - 1] + share * (heights[slab] - heights[slab - 1]), tolerance))
        return true;
    }
  return false;
}

bool overlap(const std::vector<Body> &some, const std::vector<Body> &others)
{
  return any_of(others, [&](const Body &b) { return any_of(some, [&](const Body &a) { return overlap(a, b); }); });
}
} // namespace eddyheat::meshing

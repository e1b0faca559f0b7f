#include <eddyheat/geometry/shapes/slabs.h>

#include <eddyheat/base/algorithms.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
/// The heights at which a line meets an arc's whole circle, or touches it.
std::vector<double> meet_circle(const Vec3 &start, const Vec3 &along, const Edge &arc)
{
  const Vec3 unit = normalised(along);
  const Vec3 foot = start + dot(arc.center - start, unit) * unit;
  const double squared = arc.radius * arc.radius - dot(foot - arc.center, foot - arc.center);
  const double half_chord = std::sqrt(std::max(squared, 0.0));
  return {foot[1] - half_chord * unit[1], foot[1] + half_chord * unit[1]};
}

/// Heights among which are all those where two edges meet.
std::vector<double> meeting_heights(const Edge &a, const Edge &b)
{
  if (a.radius > 0 && b.radius > 0)
  {
    const Vec3 apart = b.center - a.center;
    if (length(apart) == 0)
      return {};
    const double share = 0.5 + (a.radius * a.radius - b.radius * b.radius) / (2 * dot(apart, apart));
    return meet_circle(a.center + share * apart, cross({0, 0, 1}, apart), a);
  }
  if (a.radius > 0)
    return meet_circle(b.from, b.to - b.from, a);
  if (b.radius > 0)
    return meet_circle(a.from, a.to - a.from, b);
  const double sine = cross(a.to - a.from, b.to - b.from)[2];
  if (sine == 0)
    return {};
  return {a.from[1] + cross(b.from - a.from, b.to - b.from)[2] / sine * (a.to[1] - a.from[1])};
}

std::vector<Span> spans_at(double y, std::vector<Edge> edges, const std::vector<PlaneFigure> &figures, double tolerance)
{
  boost::remove_erase_if(edges, [y](const Edge &edge) { return !edge.spans(y); });
  boost::sort(edges, [y](const Edge &a, const Edge &b) { return a.x_at(y) < b.x_at(y); });
  std::vector<Span> spans;
  for (std::size_t i = 1; i < edges.size(); ++i)
  {
    const double left = edges[i - 1].x_at(y), right = edges[i].x_at(y);
    int top = static_cast<int>(figures.size()) - 1;
    while (top >= 0 && !figures[top].contains((left + right) / 2, y))
      --top;
    if (top >= 0 && right - left > tolerance)
      spans.push_back({edges[i - 1], edges[i], top});
  }
  return spans;
}
} // namespace

std::vector<Slab> cut_into_slabs(const std::vector<PlaneFigure> &figures)
{
  std::vector<Edge> edges;
  for (const PlaneFigure &figure : figures)
    boost::push_back(edges, figure.edges());
  std::vector<double> heights;
  for (std::size_t i = 0; i < edges.size(); ++i)
  {
    heights.push_back(edges[i].from[1]);
    for (std::size_t j = 0; j < i; ++j)
      for (const double y : meeting_heights(edges[i], edges[j]))
        if (edges[i].spans(y) && edges[j].spans(y))
          heights.push_back(y);
  }
  const double tolerance = round_off * length(box_round(figures, &PlaneFigure::bounds).size());
  heights = distinct(heights, tolerance);
  std::vector<Slab> slabs;
  for (std::size_t i = 1; i < heights.size(); ++i)
    slabs.push_back(
        {heights[i - 1], heights[i], spans_at((heights[i - 1] + heights[i]) / 2, edges, figures, tolerance)});
  return slabs;
}
} // namespace eddyheat::meshing

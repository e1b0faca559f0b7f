#include <eddyheat/geometry/shapes/inset.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
Vec3 direction(const Edge &edge)
{
  return normalised(edge.to - edge.from);
}
double turn(const Vec3 &a, const Vec3 &b)
{
  return cross(a, b)[2];
}

double distance_to(const Edge &edge, const Vec3 &point)
{
  const double along = std::clamp(dot(point - edge.from, direction(edge)), 0.0, length(edge.to - edge.from));
  return length(edge.from + along * direction(edge) - point);
}

double distance_between(const Edge &a, const Edge &b)
{
  const auto separates = [](const Edge &line, const Edge &other)
  { return turn(direction(line), other.from - line.from) * turn(direction(line), other.to - line.from) < 0; };
  if (separates(a, b) && separates(b, a))
    return 0;
  return std::min({distance_to(a, b.from), distance_to(a, b.to), distance_to(b, a.from), distance_to(b, a.to)});
}

/// Joins lines to a polygon, dropping one at a time those that add nothing or that run backwards.
std::optional<Loop> join(std::vector<Edge> lines, double tolerance)
{
  while (lines.size() >= 3)
  {
    const std::size_t n = lines.size();
    std::vector<Vec3> corners;
    std::optional<std::size_t> spare;
    for (std::size_t i = 0; i < n && !spare; ++i)
    {
      const Edge &before = lines[(i + n - 1) % n], &line = lines[i];
      const double sine = turn(direction(before), direction(line));
      const double apart = turn(line.from - before.from, direction(line));
      if (std::abs(sine) > round_off)
        corners.push_back(before.from + apart / sine * direction(before));
      else // Of two parallel lines the inner one counts.
        spare = apart <= 0 ? (i + n - 1) % n : i;
    }
    if (!spare)
    {
      double shortest = tolerance;
      for (std::size_t i = 0; i < n; ++i)
        if (const double run = dot(corners[(i + 1) % n] - corners[i], direction(lines[i])); run < shortest)
        {
          shortest = run;
          spare = i;
        }
    }
    if (!spare)
      return polygon(corners);
    lines.erase(lines.begin() + static_cast<long>(*spare));
  }
  return std::nullopt;
}
} // namespace

std::optional<Loop> inset(const Loop &outline, double distance)
{
  const PlaneFigure whole{{outline}};
  const double tolerance = round_off * length(whole.bounds().size());
  std::vector<Edge> walls, lines;
  for (const Edge &edge : outline)
  {
    const bool on_axis = std::max(edge.from[0], edge.to[0]) <= tolerance;
    const Vec3 shift = (on_axis ? 0 : distance) * cross({0, 0, 1}, direction(edge));
    lines.push_back({edge.from + shift, edge.to + shift});
    if (!on_axis)
      walls.push_back(edge);
  }
  std::optional<Loop> inner = join(lines, tolerance);
  if (!inner)
    return std::nullopt;
  for (Edge &edge : *inner)
    for (Vec3 *end : {&edge.from, &edge.to})
      if (std::abs((*end)[0]) <= tolerance)
        (*end)[0] = 0;
  for (const Edge &edge : *inner)
  {
    if (!whole.contains(edge.from[0], edge.from[1]))
      return std::nullopt;
    for (const Edge &wall : walls)
      if (distance_between(edge, wall) < distance - tolerance)
        return std::nullopt;
  }
  return inner;
}
} // namespace eddyheat::meshing

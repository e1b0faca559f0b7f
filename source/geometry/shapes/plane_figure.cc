#include <eddyheat/geometry/shapes/plane_figure.h>

#include <eddyheat/base/algorithms.h>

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

double Edge::x_at(double y) const
{
  if (radius == 0)
    return from[0] + (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1]);
  const double rise = y - center[1];
  return center[0] +
         std::copysign(std::sqrt(std::max(radius * radius - rise * rise, 0.0)), from[0] + to[0] - 2 * center[0]);
}

double Edge::area_beside(double lower, double upper) const
{
  const double trapezium = (x_at(lower) + x_at(upper)) / 2 * (upper - lower);
  if (radius == 0)
    return trapezium;
  const double angle = 2 * std::asin(std::hypot(x_at(upper) - x_at(lower), upper - lower) / (2 * radius));
  return trapezium + std::copysign(radius * radius * (angle - std::sin(angle)) / 2, from[0] + to[0] - 2 * center[0]);
}

bool Edge::keeps(int coordinate) const
{
  return radius == 0 && std::abs(to[coordinate] - from[coordinate]) <= round_off * length(to - from);
}

std::vector<Edge> PlaneFigure::edges() const
{
  std::vector<Edge> all;
  for (const Loop &loop : loops)
    boost::push_back(all, loop);
  return all;
}

bool PlaneFigure::contains(double x, double y) const
{
  bool inside = false;
  for (const Loop &loop : loops)
    for (const Edge &edge : loop)
      if (edge.spans(y) && edge.x_at(y) > x)
        inside = !inside;
  return inside;
}

Box PlaneFigure::bounds() const
{
  return box_round(loops.front(), &Edge::from);
}

bool PlaneFigure::is_axis_parallel() const
{
  return all_of(edges(), [](const Edge &edge) { return edge.keeps(0) || edge.keeps(1); });
}

std::vector<double> PlaneFigure::crossings(double y) const
{
  std::vector<double> xs;
  for (const Edge &edge : edges())
    if (edge.spans(y))
      xs.push_back(edge.x_at(y));
  boost::sort(xs);
  return xs;
}

Loop polygon(const std::vector<Vec3> &corners)
{
  Loop loop;
  for (std::size_t i = 0; i < corners.size(); ++i)
    loop.push_back({corners[i], corners[(i + 1) % corners.size()]});
  return loop;
}

Loop rectangle(double x_lower, double x_upper, double y_lower, double y_upper)
{
  return polygon({{x_lower, y_lower, 0}, {x_upper, y_lower, 0}, {x_upper, y_upper, 0}, {x_lower, y_upper, 0}});
}

Loop rounded_rectangle(const Vec3 &center, const Vec3 &half, double distance)
{
  if (distance <= round_off * length(half))
    return rectangle(center[0] - half[0] - distance, center[0] + half[0] + distance, center[1] - half[1] - distance,
                     center[1] + half[1] + distance);
  const std::array<Vec3, 4> compass{{{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}}};
  const auto arc = [&](int quadrant)
  {
    const Vec3 first = compass[quadrant % 4], second = compass[(quadrant + 1) % 4], diagonal = first + second;
    const Vec3 corner{center[0] + diagonal[0] * half[0], center[1] + diagonal[1] * half[1], 0};
    return Edge{corner + distance * first, corner + distance * second, corner, distance};
  };
  Loop loop;
  for (int quadrant = 0; quadrant < 4; ++quadrant)
  {
    loop.push_back(arc(quadrant));
    if (half[quadrant % 2] > 0)
      loop.push_back({arc(quadrant).to, arc(quadrant + 1).from});
  }
  return loop;
}

Loop half_ring(double y, double inner, double outer)
{
  const Vec3 center{0, y, 0};
  const auto pole = [y](double rise) { return Vec3{0, y + rise, 0}; };
  Loop loop{{pole(-outer), {outer, y, 0}, center, outer}, {{outer, y, 0}, pole(outer), center, outer}};
  if (inner > 0)
    loop.insert(loop.end(), {{pole(outer), pole(inner)},
                             {pole(inner), {inner, y, 0}, center, inner},
                             {{inner, y, 0}, pole(-inner), center, inner}});
  loop.push_back({loop.back().to, pole(-outer)});
  return loop;
}

std::vector<double> distinct(std::vector<double> values, double tolerance)
{
  boost::sort(values);
  boost::erase(values,
               boost::unique<boost::return_found_end>(values, [=](double a, double b) { return b - a <= tolerance; }));
  return values;
}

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

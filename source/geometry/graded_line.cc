#include <eddyheat/geometry/graded_line.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
/// A guide's line is left out if another one lies within this share of its cell size.
constexpr double guide_slack = 0.15;

/// The first cell outside a guide, over its cell size.
constexpr double beside_guide = 0.7;

std::vector<double> coordinates_of(const Scene &scene, int direction)
{
  const bool vertical = direction == n_directions(scene.dimension) - 1;
  std::vector<double> coordinates;
  for (const Body &body : scene.bodies)
    if (scene.dimension == Dimension::three_d && !vertical)
      for (const double offset : body.offsets())
        for (const double sign : {-1, 1})
          coordinates.push_back(body.spine.center[direction] + sign * (body.spine.half[direction] + offset));
    else
      for (const Edge &edge : body.section.edges())
        coordinates.push_back(edge.from[vertical ? 1 : 0]);
  if (vertical)
    for (const Level &level : scene.levels)
      coordinates.push_back(level.z);
  return coordinates;
}

/// The ends of the core, and the coordinates of the regions and guides between them.
std::vector<double> breaks_of(const Scene &scene, int direction)
{
  const double lower = scene.air.core().lower[direction], upper = scene.air.core().upper[direction];
  std::vector<double> breaks{lower, upper};
  const auto add = [&](double x, double clearance)
  {
    if (lower < x && x < upper &&
        std::all_of(breaks.begin(), breaks.end(), [&](double other) { return std::abs(x - other) > clearance; }))
      breaks.push_back(x);
  };
  for (const double x : coordinates_of(scene, direction))
    add(x, scene.tolerance());
  for (const Guide &guide : scene.guides)
    for (const Box &box : {guide.outer, guide.inner})
      for (const double x : {box.lower[direction], box.upper[direction]})
        add(x, scene.sizing.even ? scene.tolerance() : guide_slack * guide.size);
  std::sort(breaks.begin(), breaks.end());
  return breaks;
}
} // namespace

GradedLine::GradedLine(const Scene &scene, int direction) : scene(scene), direction(direction)
{
  const std::vector<double> breaks = breaks_of(scene, direction);
  for (std::size_t i = 1; i < breaks.size(); ++i)
  {
    Stretch stretch{breaks[i - 1], breaks[i]};
    const double middle = (stretch.lower + stretch.upper) / 2;
    const auto within = [&](const Box &box) { return box.lower[direction] < middle && middle < box.upper[direction]; };
    if (within(scene.regions) || (scene.sizing.even && !scene.air.is_open(direction)))
      stretch.largest = scene.sizing.cell_size;
    for (const Guide &guide : scene.guides)
    {
      if (within(guide.outer))
        stretch.largest = std::min(stretch.largest, guide.size);
      // The field beside a winding falls off over about its thickness.
      const auto meets = [&](double a, double b) { return std::abs(a - b) <= guide_slack * guide.size; };
      if (meets(stretch.lower, guide.outer.upper[direction]))
        stretch.first = std::min(stretch.first, beside_guide * guide.size);
      if (meets(stretch.upper, guide.outer.lower[direction]))
        stretch.last = std::min(stretch.last, beside_guide * guide.size);
    }
    stretches.push_back(stretch);
  }
}

std::vector<double> GradedLine::middles() const
{
  std::vector<double> result;
  for (const Stretch &stretch : stretches)
    result.push_back((stretch.lower + stretch.upper) / 2);
  return result;
}

void GradedLine::resolve(const std::vector<Label> &labels)
{
  const int n = static_cast<int>(stretches.size());
  for (int i = 0; i < n; ++i)
  {
    const RegionSizes own = scene.sizing.of(labels[i].first);
    stretches[i].largest = std::min(stretches[i].largest, own.bulk);
    for (const int side : {0, 1})
    {
      double &size = side == 0 ? stretches[i].first : stretches[i].last;
      const int next = i + 2 * side - 1;
      if (next < 0 || next == n)
      {
        if (scene.air.side(2 * direction + side) == FaceKind::flux_parallel)
          size = std::min(size, own.layer);
      }
      else if (labels[next] != labels[i])
        size = std::min({size, own.layer, own.surface, scene.sizing.of(labels[next].first).surface});
    }
  }
}

GradedLine::Points GradedLine::points() const
{
  const double growth = scene.sizing.growth;
  std::vector<Stretch> graded = stretches;
  const auto beyond = [growth](const Stretch &stretch, double start)
  { return std::min(start + (growth - 1) * (stretch.upper - stretch.lower), growth * stretch.largest); };
  for (std::size_t i = 1; i < graded.size(); ++i)
    graded[i].first = std::min(graded[i].first, beyond(graded[i - 1], graded[i - 1].first));
  for (std::size_t i = graded.size() - 1; i > 0; --i)
    graded[i - 1].last = std::min(graded[i - 1].last, beyond(graded[i], graded[i].last));

  Points result{{graded[0].lower}, {}};
  for (std::size_t i = 0; i < graded.size(); ++i)
  {
    divide(graded[i], result.coordinates);
    result.intervals.resize(result.coordinates.size() - 1, static_cast<int>(i));
  }
  return result;
}

/// The cells share the integral of 1/h evenly, where h rises linearly from both ends to a plateau. With the slope
/// ln(growth) each cell is `growth` times the one before.
void GradedLine::divide(const Stretch &stretch, std::vector<double> &coordinates) const
{
  const double width = stretch.upper - stretch.lower, slope = std::log(scene.sizing.growth);
  const double plateau = std::min(stretch.largest, 10 * width), to_start = slope / (scene.sizing.growth - 1);
  const double first = std::min({to_start * stretch.first, to_start * stretch.last + slope * width, plateau});
  const double last = std::min({to_start * stretch.last, first + slope * width, plateau});
  const double peak = std::min(plateau, (first + last + slope * width) / 2);
  const double rising = std::log(peak / first) / slope, falling = std::log(peak / last) / slope;
  const double total = rising + falling + (width - (2 * peak - first - last) / slope) / peak;
  scene.check_cell_count(total);
  const int n = std::max(1, static_cast<int>(std::ceil(total - scene.sizing.slack)));
  for (int i = 1; i < n; ++i)
  {
    const double t = total * i / n;
    if (t < rising)
      coordinates.push_back(stretch.lower + first * std::expm1(slope * t) / slope);
    else if (total - t < falling)
      coordinates.push_back(stretch.upper - last * std::expm1(slope * (total - t)) / slope);
    else
      coordinates.push_back(stretch.lower + (peak - first) / slope + (t - rising) * peak);
  }
  coordinates.push_back(stretch.upper);
}
} // namespace eddyheat::meshing

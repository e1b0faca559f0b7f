#include <eddyheat/geometry/length_scales.h>

#include <eddyheat/geometry/roles.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
constexpr double hottest = 1800; ///< K
constexpr int n_temperatures = 32;

/// A formula may run wild at temperatures that the part never reaches, so heating counts for no more than this.
constexpr double most_thinning_by_heat = 3;

/// The value, or no limit where a formula fails: the run reports that if it ever gets there.
template <class Function>
double guarded(const Function &value)
{
  try
  {
    return value();
  }
  catch (const RunError &)
  {
    return unlimited;
  }
}

double thinnest_skin(const Material &material, Conditions at, double from, double to)
{
  double thinnest = unlimited;
  for (int i = 0; i <= n_temperatures; ++i)
  {
    at.temperature = from + (to - from) * i / n_temperatures;
    thinnest = std::min(thinnest, guarded([&] { return material.skin_depth(at); }));
  }
  return thinnest;
}

/// `start` holds the initial temperature.
double heated_skin(const Case &problem, const Material &material, const Conditions &start)
{
  double coldest = start.temperature;
  for (const Surface &surface : problem.surfaces)
    coldest =
        std::min(coldest, guarded([&] { return surface.temperature.value_or(surface.ambient_temperature)(start); }));
  const double cold = thinnest_skin(material, start, coldest, start.temperature);
  const double hot = thinnest_skin(material, start, start.temperature, std::max(hottest, start.temperature));
  return cold == unlimited ? hot : std::clamp(hot, cold / most_thinning_by_heat, cold);
}

double thermal_depth(const TimeSettings &time, const Material &material, const Conditions &start)
{
  if (time.steady || !material.thermal_conductivity || !material.density || !material.specific_heat)
    return unlimited;
  const auto first = std::upper_bound(time.report_at.begin(), time.report_at.end(), 0.0);
  const double duration = first == time.report_at.end() ? time.end : *first;
  const double capacity = (*material.density)(start) * (*material.specific_heat)(start);
  return duration > 0 ? std::sqrt((*material.thermal_conductivity)(start) / capacity * duration) : unlimited;
}

/// Points of a body at which to read properties that depend on the place.
std::vector<Vec3> places_in(Dimension dimension, const Body &body)
{
  std::vector<Vec3> places;
  for (const Edge &edge : body.section.edges())
    places.push_back(dimension == Dimension::planar
                         ? edge.from
                         : body.spine.center + Vec3{body.spine.half[0] + edge.from[0], 0, edge.from[1]});
  return places;
}
} // namespace

LengthScales length_scales(const Case &problem, int region)
{
  const Shape &shape = problem.regions[region].shape;
  const Material &material = problem.regions[region].material;
  const Body body = bodies_of(problem, region)[0];
  const Vec3 size = body.section.bounds().size();
  LengthScales scales{std::min(size[0], size[1]), std::max(size[0], size[1])};
  if (shape.kind == ShapeKind::box)
    scales.span = std::max({scales.span, shape.x.upper - shape.x.lower, shape.y.upper - shape.y.lower});
  if (shape.radius.lower > 0)
    scales.thickness = std::min(scales.thickness, shape.radius.upper - shape.radius.lower);
  if (shape.wall > 0)
    scales.thickness = shape.wall;

  const bool heated = is_heated(problem, region);
  for (const Vec3 &place : places_in(problem.dimension, body))
  {
    Conditions start{room_temperature, 0, problem.electromagnetics ? problem.electromagnetics->frequency : 0, place};
    if (heated)
    {
      start.temperature = guarded([&] { return problem.heat->initial_temperature(start); });
      if (start.temperature == unlimited)
        continue;
      scales.thermal_depth =
          std::min(scales.thermal_depth, guarded([&] { return thermal_depth(problem.time, material, start); }));
    }
    if (has_eddy_currents(problem, region))
      scales.skin_depth = std::min(scales.skin_depth, heated ? heated_skin(problem, material, start)
                                                             : guarded([&] { return material.skin_depth(start); }));
  }
  return scales;
}
} // namespace eddyheat::meshing

#include <eddyheat/meshing/sizing/exposure.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/geometry/roles.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
/// The loss density on a side that is turned away from the coil, over that on one that faces it.
constexpr double shade = 0.1;

/// A coil counts as at least this share of the body's least size away.
constexpr double least_distance = 0.1;

constexpr int samples_per_direction = 12;

double distance_from(const UnfittedWinding &unfitted, Dimension dimension, const Vec3 &point)
{
  double to_bore_wall = dimension == Dimension::three_d ? unlimited : 0;
  for (const int d : {0, 1})
    to_bore_wall = std::min({to_bore_wall, point[d] - unfitted.inner.lower[d], unfitted.inner.upper[d] - point[d]});
  return std::hypot(unfitted.outer.distance(point), std::max(to_bore_wall, 0.0));
}

double distance_from_coils(const MeshingDomain &domain, const Vec3 &point)
{
  double least = min_over(domain.motion_bounds, [&](const Box &way) { return way.distance(point); });
  for (const Body &body : domain.bodies)
    if (is_in_coil(domain.problem, body.owner.first))
    {
      const bool solid = domain.dimension == Dimension::three_d;
      least =
          std::min(least, body.section.bounds().distance(solid ? Vec3{body.spine.offset(point), point[2], 0} : point));
    }
  for (const UnfittedWinding &unfitted : domain.unfitted_windings)
    least = std::min(least, distance_from(unfitted, domain.dimension, point));
  return least;
}

double loss_under(const MeshingDomain &domain, const Box &bounds, int side)
{
  const int dim = n_directions(domain.dimension), normal = side / 2;
  const Vec3 size = bounds.size();
  const double nearest = least_distance * *std::min_element(size.begin(), size.begin() + dim);
  Vec3 step{};
  step[normal] = side % 2 == 1 ? nearest : -nearest;

  Grid points = grid_of_one(side % 2 == 1 ? bounds.upper : bounds.lower);
  double area = 1;
  for (int d = 0; d < dim; ++d)
    if (d != normal)
    {
      area *= size[d];
      points[d].clear();
      for (int i = 0; i < samples_per_direction; ++i)
        points[d].push_back(bounds.lower[d] + size[d] * (i + 0.5) / samples_per_direction);
    }
  double sum = 0;
  for (int i = 0; i < volume(size_of(points)); ++i)
  {
    const Vec3 point = point_of(points, i);
    const double distance = distance_from_coils(domain, point);
    const double facing = (distance_from_coils(domain, point - step) - distance) / nearest;
    sum += std::max(shade, facing) / std::pow(std::max(distance, nearest), 2);
  }
  return area * sum;
}
} // namespace

std::array<double, 6> exposures(const MeshingDomain &domain, const Label &body)
{
  std::array<double, 6> losses{1, 1, 1, 1, 1, 1};
  if (is_in_coil(domain.problem, body.first) || distance_from_coils(domain, {}) == unlimited)
    return losses;
  const auto is_own = [&](const Body &part) { return part.owner == body; };
  const Box bounds = bounds_of(filtered(domain.bodies, is_own), domain.dimension);
  losses = {};
  for (int side = 0; side < 2 * n_directions(domain.dimension); ++side)
    losses[side] = loss_under(domain, bounds, side);
  const double most = *boost::max_element(losses);
  for (double &loss : losses)
    loss /= most;
  return losses;
}
} // namespace eddyheat::meshing

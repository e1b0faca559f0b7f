#include <eddyheat/geometry/mirrors.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/geometry/roles.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
/// Over the size of what is compared. Files round their coordinates.
constexpr double in_plane = 1e-6;

Box bounds_of_copy(const Case &problem, const Label &label)
{
  const auto is_own = [&](const Body &body) { return body.owner == label; };
  return bounds_of(filtered(bodies_of(problem, label.first), is_own), problem.dimension);
}

/// The least and the most distance of a box from a plane, over the box's size.
Interval distances(const Box &box, const MirrorPlane &plane)
{
  const Vec3 &n = plane.inwards;
  const double middle = dot(box.center(), n), size = length(box.size());
  const double reach = dot(box.size(), {std::abs(n[0]), std::abs(n[1]), std::abs(n[2])}) / 2;
  return {(middle - reach) / size, (middle + reach) / size};
}

bool straddles(const Box &box, const MirrorPlane &plane)
{
  const Interval range = distances(box, plane);
  return range.lower < -in_plane && range.upper > in_plane;
}

/// By the points of a Kronecker sequence. A shape that keeps to one side has no image to match.
bool is_mirrored(const std::vector<Body> &bodies, Dimension dimension, const MirrorPlane &plane)
{
  constexpr int n_points = 20000;
  const Box box = bounds_of(bodies, dimension);
  const auto holds = [&](const Vec3 &point) { return label_at(bodies, dimension, point) != air_label; };
  int held = 0, beyond = 0, unmatched = 0;
  for (int i = 1; i <= n_points / static_cast<int>(bodies.size()) + 100; ++i)
  {
    Vec3 point = box.lower;
    for (int d = 0; d < 3; ++d)
      point[d] += box.size()[d] * std::fmod(i * std::sqrt(std::array{2.0, 3.0, 5.0}[d]), 1.0);
    if (!holds(point))
      continue;
    const double distance = dot(point, plane.inwards);
    ++held;
    beyond += distance < 0 ? 1 : 0;
    unmatched += holds(point - 2 * distance * plane.inwards) ? 0 : 1;
  }
  return beyond == 0 || beyond == held || unmatched == 0;
}

/// A current may cross a plane in which the flux runs, or run beside one that the flux crosses.
void check_current(const Case &problem, int region, const MirrorPlane &plane)
{
  const bool is_3d = problem.dimension == Dimension::three_d;
  if (!is_in_coil(problem, region) || (is_3d && !is_plain_winding(problem, region)))
    return;
  const FaceKind needed = is_3d && plane.inwards[2] == 0 ? FaceKind::flux_parallel : FaceKind::flux_normal;
  if (plane.kind != needed && straddles(bounds_of(bodies_of(problem, region), problem.dimension), plane))
    throw InputError(problem.symmetry.origin,
                     "the current of the region '" + problem.regions[region].name + "' does not have this symmetry",
                     std::string("List the plane that passes through it under Flux ") +
                         (needed == FaceKind::flux_normal ? "normal" : "parallel"));
}
} // namespace

std::vector<MirrorPlane> mirror_planes(const Symmetry &symmetry, Dimension dimension)
{
  std::vector<MirrorPlane> planes;
  for (int d = dimension == Dimension::axisymmetric ? 2 : 0; d < (dimension == Dimension::planar ? 2 : 3); ++d)
    if (symmetry.planes[d] != Mirror::none)
      planes.push_back({to_mesh(dimension, unit_vector(d)),
                        symmetry.planes[d] == Mirror::flux_normal ? FaceKind::flux_normal : FaceKind::flux_parallel});
  if (const double angle = angular_range(symmetry).upper; symmetry.sectors > 0)
    for (const Vec3 &inwards : {Vec3{0, 1, 0}, Vec3{std::sin(angle), -std::cos(angle), 0}})
      planes.push_back({inwards, FaceKind::flux_parallel});
  return planes;
}

Interval angular_range(const Symmetry &symmetry)
{
  if (symmetry.sectors > 0)
    return {0, pi / symmetry.sectors};
  const bool in_x = symmetry.planes[0] != Mirror::none, in_y = symmetry.planes[1] != Mirror::none;
  return {in_y ? 0 : in_x ? -pi / 2 : -pi, in_x ? pi / 2 : pi};
}

Box with_images(const Symmetry &symmetry, Dimension dimension, Box box)
{
  const auto farthest = [&box](int d) { return std::max(-box.lower[d], box.upper[d]); };
  const double radius = std::max(farthest(0), farthest(1));
  for (const MirrorPlane &plane : mirror_planes(symmetry, dimension))
    for (int d = 0; d < 3; ++d)
      if (plane.inwards[d] != 0)
      {
        box.upper[d] = symmetry.sectors > 0 && d < 2 ? radius : farthest(d);
        box.lower[d] = -box.upper[d];
      }
  return box;
}

std::vector<int> mark_mirrors(CoarseMesh &mesh, const std::vector<MirrorPlane> &planes)
{
  const int dim = n_directions(mesh.dimension);
  std::vector<int> counts(planes.size());
  for (std::size_t k = 0; k < planes.size(); ++k)
    for (int face = 0; face < 2 * dim; ++face)
    {
      const std::vector<int> corners = corners_of_face(dim, face);
      for (CoarseCell &cell : mesh.cells)
      {
        const auto lies_in_plane = [&](int corner)
        {
          const Vec3 point = corner_of(cell.shape, corner);
          return std::abs(dot(point, planes[k].inwards)) <= 1e-8 * length(point) + 1e-12;
        };
        if (!all_of(corners, lies_in_plane))
          continue;
        cell.faces[face] = planes[k].kind;
        cell.marks[face].is_mirror = true;
        ++counts[k];
      }
    }
  return counts;
}

double solved_share(const Case &problem, const Label &winding)
{
  double share = 1;
  for (const MirrorPlane &plane : mirror_planes(problem.symmetry, problem.dimension))
    if (const Box box = bounds_of_copy(problem, winding);
        plane.kind == FaceKind::flux_normal &&
        (problem.regions[winding.first].shape.is_free() ? distances(box, plane).lower < 1e-4 : straddles(box, plane)))
      share /= 2;
  return share;
}

void check_symmetry(const Case &problem)
{
  for (const MirrorPlane &plane : mirror_planes(problem.symmetry, problem.dimension))
    for (int region = 0; region < static_cast<int>(problem.regions.size()); ++region)
    {
      const Region &own = problem.regions[region];
      if (!own.shape.is_free() && !is_mirrored(bodies_of(problem, region), problem.dimension, plane))
        throw InputError(own.origin,
                         "this region reaches beyond a plane of the Symmetry, and is not its own mirror image",
                         "Centre it on the plane, or give only what lies on the positive side");
      check_current(problem, region, plane);
    }
}
} // namespace eddyheat::meshing

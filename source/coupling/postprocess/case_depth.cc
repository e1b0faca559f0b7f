#include <eddyheat/coupling/postprocess/case_depth.h>

#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/geometry/coarse_cells.h>
#include <eddyheat/geometry/length_scales.h>
#include <eddyheat/geometry/roles.h>

#include <numeric>
#include <utility>

namespace eddyheat
{
namespace
{
using namespace meshing;

/// About so many rays are spread over the surfaces of a plane mesh, and at most so many in 3D.
constexpr double rays_in_2d = 300, rays_in_3d = 2000;

/// Stations lie this share of their depth apart, but no less than the other share of the region's thickness.
constexpr double step_share = 0.04, least_step_share = 4e-3;

/// With room for its curved faces.
Box box_of(const CoarseCell &cell)
{
  const Box box = box_round(cell.shape.nodes);
  return {box.lower - 0.1 * box.size(), box.upper + 0.1 * box.size()};
}

std::vector<std::pair<int, int>> exposed_steel(const Case &problem, const CoarseMesh &mesh)
{
  std::vector<std::pair<int, int>> faces;
  const FaceNeighbours across = neighbours(mesh);
  for (int c = 0; c < static_cast<int>(mesh.cells.size()); ++c)
    for (int face = 0; problem.transforms(mesh.cells[c].region) && face < 2 * mesh.cells[c].shape.dim; ++face)
      if (mesh.cells[c].faces[face] != FaceKind::axis && !mesh.cells[c].marks[face].is_mirror &&
          (across[c][face] == no_cell || !is_heated(problem, mesh.cells[across[c][face]].region)))
        faces.emplace_back(c, face);
  return faces;
}
} // namespace

CaseDepth::CaseDepth(const Case &problem, const CoarseMesh &mesh)
    : problem(problem), mesh(mesh), tree(mapped(mesh.cells, box_of))
{
  for (int region = 0; region < static_cast<int>(problem.regions.size()); ++region)
    least_steps.push_back(problem.transforms(region) ? least_step_share * length_scales(problem, region).thickness : 0);
  const std::vector<std::pair<int, int>> faces = exposed_steel(problem, mesh);
  spread_rays(faces);

  for (const Probe &probe : problem.probes)
  {
    const Vec3 point = to_mesh(problem.dimension, probe.point);
    of_probes.push_back(-1);
    for (const auto &[coarse, face] : faces)
    {
      const CellMapping &shape = mesh.cells[coarse].shape;
      const double slack = least_steps[mesh.cells[coarse].region] / 4;
      std::optional<Vec3> unit = of_probes.back() < 0 ? shape.find(point, slack) : std::nullopt;
      if (!unit)
        continue;
      (*unit)[face / 2] = face % 2;
      if (const Ray ray = ray_from(coarse, face, *unit); length(ray.traverse.start - point) <= slack)
      {
        of_probes.back() = static_cast<int>(rays.size());
        rays.push_back(ray);
      }
    }
  }
}

CaseDepth::Ray CaseDepth::ray_from(int coarse, int face, const Vec3 &unit) const
{
  const Frame frame = mesh.cells[coarse].shape.frames(grid_of_one(unit))[0];
  return {{mesh.cells[coarse].region, frame.position, -1 * normalised(face_vector(frame, face))}, {{0, coarse, unit}}};
}

void CaseDepth::spread_rays(const std::vector<std::pair<int, int>> &faces)
{
  const int dim = n_directions(mesh.dimension);
  const double whole =
      sum_over(faces, [&](const CellFace &at) { return face_size(mesh.cells[at.first].shape, at.second); });
  const auto stride =
      dim == 2 ? 1 : static_cast<std::size_t>(std::ceil(static_cast<double>(faces.size()) / rays_in_3d));
  for (std::size_t k = 0; k < faces.size(); k += stride)
  {
    const auto [coarse, face] = faces[k];
    const double size = face_size(mesh.cells[coarse].shape, face);
    const int count = dim == 2 ? static_cast<int>(std::ceil(rays_in_2d * size / whole)) : 1;
    for (int i = 0; i < count; ++i)
    {
      Ray &ray = rays.emplace_back(ray_from(coarse, face, point_of(face_grid(dim, face, {(i + 0.5) / count}), 0)));
      ray.area = size / count * (mesh.dimension == Dimension::axisymmetric ? ray.traverse.start[0] : 1);
    }
  }
  const auto order = [dim](const Ray &ray)
  { return std::tuple(ray.traverse.region, static_cast<float>(ray.traverse.start[dim - 1]), ray.traverse.start); };
  boost::sort(rays, by(order));
  n_spread = rays.size();
}

bool CaseDepth::reaches(Ray &ray, std::size_t station) const
{
  if (station < ray.stations.size() || ray.is_complete)
    return station < ray.stations.size();
  const Station last = ray.stations.back();
  const double least = least_steps[ray.traverse.region];
  const auto goes_to = [&](double depth)
  {
    const Vec3 point = ray.traverse.start + depth * ray.traverse.inwards;
    std::vector<int> candidates = tree.meeting({point, point});
    candidates.insert(candidates.begin(), last.coarse);
    for (const int coarse : candidates)
      if (problem.transforms(mesh.cells[coarse].region))
        if (const std::optional<Vec3> unit = mesh.cells[coarse].shape.find(point, 1e-3 * least))
        {
          ray.stations.push_back({depth, coarse, *unit});
          return true;
        }
    return false;
  };
  // Shorter steps find where the steel ends.
  for (double step = std::max(least, step_share * last.depth); step > 1e-2 * least; step /= 2)
    if (goes_to(last.depth + step))
      return true;
  ray.is_complete = true;
  return false;
}

void CaseDepth::measure(const PhaseRecord &record)
{
  const double limit = problem.output.case_hardness;
  std::vector<std::size_t> going(rays.size());
  std::iota(going.begin(), going.end(), 0);
  std::vector<double> before(rays.size());
  for (std::size_t k = 0; !going.empty(); ++k)
  {
    std::vector<double> hardness;
    for (const std::size_t index : going)
    {
      const Station &station = rays[index].stations[k];
      const std::optional<Phases> phases = record.find(station.coarse, station.unit);
      hardness.push_back(phases ? record.kinetics[mesh.cells[station.coarse].region]->hardness(*phases) : 0);
    }
    ranks::sum(hardness);
    std::vector<std::size_t> still_going;
    for (std::size_t i = 0; i < going.size(); ++i)
    {
      Ray &ray = rays[going[i]];
      const double earlier = std::exchange(before[going[i]], hardness[i]);
      double &depth = ray.traverse.case_depth;
      if (k == 0)
        std::tie(ray.traverse.surface_hardness, depth) = std::pair(hardness[i], 0.0);
      else
        depth +=
            (ray.stations[k].depth - depth) * (hardness[i] >= limit ? 1 : (earlier - limit) / (earlier - hardness[i]));
      ray.ends_soft = hardness[i] < limit;
      if (!ray.ends_soft && reaches(ray, k + 1))
        still_going.push_back(going[i]);
    }
    going = std::move(still_going);
  }
}

std::vector<Traverse> CaseDepth::along_surfaces() const
{
  return mapped(boost::make_iterator_range_n(rays.begin(), n_spread), &Ray::traverse);
}

std::optional<double> CaseDepth::at_probe(std::size_t probe) const
{
  return of_probes[probe] < 0 ? std::nullopt : std::optional(rays[of_probes[probe]].traverse.case_depth);
}

double CaseDepth::median(int region) const
{
  // A line that stays hard to the far side may run along the layer, so those count only if there are no others.
  const auto is_hard = [region](const Ray &ray)
  { return ray.traverse.region == region && ray.traverse.case_depth > 0; };
  const bool has_core = any_of(rays, [&](const Ray &ray) { return is_hard(ray) && ray.ends_soft; });
  std::vector<std::pair<double, double>> hard;
  double left = 0;
  for (const Ray &ray : rays)
    if (is_hard(ray) && ray.ends_soft == has_core)
    {
      hard.emplace_back(ray.traverse.case_depth, ray.area);
      left += ray.area / 2;
    }
  boost::sort(hard);
  for (const auto &[depth, area] : hard)
    if ((left -= area) <= 0)
      return depth;
  return 0;
}
} // namespace eddyheat

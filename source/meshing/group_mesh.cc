#include <eddyheat/meshing/group_mesh.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/geometry/failures.h>
#include <eddyheat/geometry/mirrors.h>
#include <eddyheat/meshing/gmsh/unstructured.h>
#include <eddyheat/meshing/structured/extrude.h>
#include <eddyheat/meshing/structured/revolve.h>
#include <eddyheat/meshing/structured/tensor_grid.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
MeshWithVolumes mesh_core(const MeshingDomain &domain)
{
  if (fits_tensor_grid(domain))
    return tensor_grid(domain);
  return can_extrude(domain) ? extruded_mesh(domain) : unstructured_mesh(domain);
}

void check_nothing_is_covered(const MeshingDomain &domain, const Volumes &volumes)
{
  for (const Body &body : domain.bodies)
    if (volumes.count(body.owner) == 0)
    {
      const Box bounds = body.bounds(domain.dimension);
      if (domain.problem.symmetry.images() > 1)
      {
        const auto next = volumes.lower_bound({body.owner.first, 0});
        if (next != volumes.end() && next->first.first == body.owner.first)
          continue; // this copy is the image of another
        throw InputError(domain.problem.regions[body.owner.first].origin,
                         "nothing of this region is left in the part that the Symmetry solves",
                         "Remove it if it is the mirror image of another, whose results then hold for both");
      }
      if (std::max(domain.air.core().distance(bounds.lower), domain.air.core().distance(bounds.upper)) >
          domain.tolerance())
        throw InputError(domain.problem.regions[body.owner.first].origin,
                         "nothing of this region is left inside the Air", "Move it, or remove it");
      throw covered(domain.problem, body.owner);
    }
}

MeshWithVolumes mesh_with_air(const MeshingDomain &domain)
{
  MeshWithVolumes draft = mesh_core(domain);
  check_nothing_is_covered(domain, draft.exact);
  domain.air.complete(draft.mesh);
  return draft;
}

int sectors_for(const MeshingDomain &section)
{
  const Sizing &sizing = section.sizing;
  const double by_size = 4 * std::ceil(2 * pi * section.regions.upper[0] / sizing.cell_size / 4);
  section.check_cell_count(by_size);
  const bool is_off_axis = any_of(section.unfitted_windings, std::mem_fn(&UnfittedWinding::is_off_axis));
  const int sectors = std::max(is_off_axis ? sizing.sectors_off_axis : sizing.sectors, static_cast<int>(by_size));
  // The planes x = 0 and y = 0 lie between cells if each quarter has an even number.
  return angular_range(section.problem.symmetry).lower > -pi ? sectors + sectors % 8 : sectors;
}

std::optional<MeshWithVolumes> revolved_mesh(const Case &problem, const Sizing &sizing, const Group &group)
{
  const std::optional<Vec3> axis = problem.dimension == Dimension::three_d ? common_axis(problem, group) : std::nullopt;
  if (!axis)
    return std::nullopt;
  const MeshingDomain section = make_domain(problem, sizing, group, axis);
  const MeshWithVolumes draft = mesh_with_air(section);
  if (!can_revolve(draft.mesh))
    return std::nullopt;
  const int sectors = sectors_for(section);
  section.check_cell_count(static_cast<double>(draft.mesh.cells.size()) * sectors);
  MeshWithVolumes whole{revolve(draft.mesh, *axis, sectors), draft.exact};
  const std::vector<MirrorPlane> upright = mirror_planes(problem.symmetry, Dimension::planar);
  for (const MirrorPlane &plane : upright)
  {
    keep_cells(whole.mesh, [&](const CoarseCell &cell) { return dot(center_of(cell.shape), plane.inwards) > 0; });
    for (auto &[label, volume] : whole.exact)
      volume /= 2;
  }
  mark_mirrors(whole.mesh, mirror_planes(problem.symmetry, Dimension::three_d));
  return whole;
}

} // namespace

void require_closed(const CoarseMesh &mesh)
{
  const FaceNeighbours across = neighbours(mesh);
  for (std::size_t c = 0; c < mesh.cells.size(); ++c)
    for (int face = 0; face < 2 * n_directions(mesh.dimension); ++face)
      if (across[c][face] == no_cell && mesh.cells[c].faces[face] == FaceKind::inner)
        throw MeshingFailure("the cells leave a crack");
}

MeshWithVolumes group_mesh(const Case &problem, const Sizing &sizing, const Group &group)
{
  std::optional<MeshWithVolumes> draft = revolved_mesh(problem, sizing, group);
  if (!draft)
    draft = mesh_with_air(make_domain(problem, sizing, group));
  require_closed(draft->mesh);
  return std::move(*draft);
}
} // namespace eddyheat::meshing

#include <eddyheat/geometry/start_mesh.h>

#include <eddyheat/geometry/extrude.h>
#include <eddyheat/geometry/revolve.h>
#include <eddyheat/geometry/roles.h>
#include <eddyheat/geometry/tensor_grid.h>
#include <eddyheat/geometry/unstructured.h>
#include <eddyheat/geometry/winding.h>

#include <algorithm>

namespace eddyheat
{
using namespace meshing;

namespace
{
Draft mesh_core(const Scene &scene)
{
  if (fits_tensor_grid(scene))
    return tensor_grid(scene);
  return can_extrude(scene) ? extruded_mesh(scene) : unstructured_mesh(scene);
}

void check_nothing_is_covered(const Scene &scene, const Volumes &volumes)
{
  for (const Body &body : scene.bodies)
    if (volumes.count(body.owner) == 0)
    {
      const Box bounds = body.bounds(scene.dimension);
      if (std::max(scene.air.core().distance(bounds.lower), scene.air.core().distance(bounds.upper)) >
          scene.tolerance())
        throw InputError(scene.problem.regions[body.owner.first].origin,
                         "nothing of this region is left inside the Air", "Move it, or remove it");
      throw covered(scene.problem, body.owner);
    }
}

Draft mesh_with_air(const Scene &scene)
{
  Draft draft = mesh_core(scene);
  check_nothing_is_covered(scene, draft.exact);
  scene.air.complete(draft.mesh);
  return draft;
}

int sectors_for(const Scene &section)
{
  const Sizing &sizing = section.sizing;
  const double by_size = 4 * std::ceil(2 * pi * section.regions.upper[0] / sizing.cell_size / 4);
  section.check_cell_count(by_size);
  return std::max(section.guides.empty() ? sizing.sectors : sizing.sectors_off_axis, static_cast<int>(by_size));
}

std::optional<Draft> revolved_mesh(const Case &problem, const Sizing &sizing)
{
  const std::optional<Vec3> axis = problem.dimension == Dimension::three_d ? common_axis(problem) : std::nullopt;
  if (!axis)
    return std::nullopt;
  const Scene section = make_scene(problem, sizing, axis);
  const Draft draft = mesh_with_air(section);
  if (!can_revolve(draft.mesh))
    return std::nullopt;
  const int sectors = sectors_for(section);
  section.check_cell_count(static_cast<double>(draft.mesh.cells.size()) * sectors);
  return Draft{revolve(draft.mesh, *axis, sectors), draft.exact};
}

void keep_heated_cells(const Case &problem, CoarseMesh &mesh)
{
  keep_cells(mesh, [&](const CoarseCell &cell) { return is_heated(problem, cell.region); });
  const std::vector<std::array<int, 6>> across = neighbours(mesh);
  for (std::size_t c = 0; c < mesh.cells.size(); ++c)
    for (int face = 0; face < 2 * n_directions(mesh.dimension); ++face)
      if (across[c][face] == no_cell && mesh.cells[c].faces[face] != FaceKind::axis)
        mesh.cells[c].faces[face] = FaceKind::flux_parallel;
}

CoarseMesh build(const Case &problem)
{
  const Sizing sizing(problem);
  std::optional<Draft> draft = revolved_mesh(problem, sizing);
  if (!draft)
    draft = mesh_with_air(make_scene(problem, sizing));
  CoarseMesh &mesh = draft->mesh;
  mesh.geometry_error = volume_error(volumes_of(mesh), draft->exact);
  if (!problem.electromagnetics)
    keep_heated_cells(problem, mesh);
  for (const CoarseCell &cell : mesh.cells)
    if (!is_right_handed(cell.shape))
      throw MeshingFailure("a cell is folded");
  return std::move(mesh);
}
} // namespace

CoarseMesh start_mesh(const Case &problem)
{
  check_air(problem);
  if (problem.dimension == Dimension::three_d)
    for (int region = 0; region < static_cast<int>(problem.regions.size()); ++region)
      if (is_stranded(problem, region))
        Winding(problem, region); // for its refusals
  try
  {
    return build(problem);
  }
  catch (const MeshingFailure &failure)
  {
    throw InputError(problem.mesh.origin, std::string("the geometry could not be meshed (") + failure.what() + ")",
                     "Let surfaces that only just touch overlap a little or stand clear, or set Mesh/Cell size");
  }
}
} // namespace eddyheat

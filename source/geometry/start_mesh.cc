#include <eddyheat/geometry/start_mesh.h>

#include <eddyheat/geometry/cad_file.h>
#include <eddyheat/geometry/coil_paths.h>
#include <eddyheat/geometry/extrude.h>
#include <eddyheat/geometry/given_mesh.h>
#include <eddyheat/geometry/mirrors.h>
#include <eddyheat/geometry/revolve.h>
#include <eddyheat/geometry/roles.h>
#include <eddyheat/geometry/skin_shape.h>
#include <eddyheat/geometry/tensor_grid.h>
#include <eddyheat/geometry/travel.h>
#include <eddyheat/geometry/unstructured.h>
#include <eddyheat/geometry/winding.h>

#include <algorithm>
#include <set>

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
      if (scene.problem.symmetry.images() > 1)
      {
        const auto next = volumes.lower_bound({body.owner.first, 0});
        if (next != volumes.end() && next->first.first == body.owner.first)
          continue; // this copy is the image of another
        throw InputError(scene.problem.regions[body.owner.first].origin,
                         "nothing of this region is left in the part that the Symmetry solves",
                         "Remove it if it is the mirror image of another, whose results then hold for both");
      }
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

/// Regions that move apart need no cells in common, so each set is meshed as if it were alone.
Draft mesh_each_motion(const Case &problem, const Sizing &sizing)
{
  if (problem.motions.empty())
    return mesh_with_air(make_scene(problem, sizing));
  std::set<int> motions;
  for (int region = 0; region < static_cast<int>(problem.regions.size()); ++region)
    if (!is_plain_air(problem, region))
      motions.insert(problem.regions[region].motion);
  Draft all;
  all.mesh.dimension = problem.dimension;
  for (const int motion : motions)
  {
    Draft own = mesh_with_air(make_scene(problem, sizing, std::nullopt, motion));
    const auto first = static_cast<int>(all.mesh.vertices.size());
    for (CoarseCell &cell : own.mesh.cells)
    {
      for (int corner = 0; corner < 1 << cell.shape.dim; ++corner)
        cell.vertices[corner] += first;
      add_cell(all.mesh, std::move(cell));
    }
    for (const auto &[label, volume] : own.exact)
      all.exact[label] += volume;
  }
  return all;
}

int sectors_for(const Scene &section)
{
  const Sizing &sizing = section.sizing;
  const double by_size = 4 * std::ceil(2 * pi * section.regions.upper[0] / sizing.cell_size / 4);
  section.check_cell_count(by_size);
  const int sectors =
      std::max(section.guides.empty() ? sizing.sectors : sizing.sectors_off_axis, static_cast<int>(by_size));
  // The planes x = 0 and y = 0 lie between cells if each quarter has an even number.
  return angular_range(section.problem.symmetry).lower > -pi ? sectors + sectors % 8 : sectors;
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
  Draft whole{revolve(draft.mesh, *axis, sectors), draft.exact};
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

void keep_heated_cells(const Case &problem, CoarseMesh &mesh)
{
  keep_cells(mesh, [&](const CoarseCell &cell) { return is_heated(problem, cell.region); });
  part_at_corners(mesh);
  const Across across = neighbours(mesh);
  for (std::size_t c = 0; c < mesh.cells.size(); ++c)
    for (int face = 0; face < 2 * n_directions(mesh.dimension); ++face)
      if (across[c][face] == no_cell && mesh.cells[c].faces[face] != FaceKind::axis)
        mesh.cells[c].faces[face] = FaceKind::flux_parallel;
}

/// Nothing but the outer surface of an unheated tube counts if that has an impedance, and its wall would cost many
/// cells.
Case with_tubes_filled(Case problem)
{
  for (int region = 0; region < static_cast<int>(problem.regions.size()); ++region)
    if (Region &own = problem.regions[region];
        own.skin == Skin::impedance && own.shape.is_swept() && !is_heated(problem, region))
      own.shape.wall = 0;
  return problem;
}

CoarseMesh mesh_of_shapes(const Case &problem)
{
  check_air(problem);
  check_symmetry(problem);
  for (int region = 0; region < static_cast<int>(problem.regions.size()); ++region)
    if (is_plain_winding(problem, region))
      Winding(problem, region); // for its refusals

  const Sizing sizing(problem);
  std::optional<Draft> draft = revolved_mesh(problem, sizing);
  if (!draft)
    draft = mesh_each_motion(problem, sizing);
  draft->mesh.geometry_error = volume_error(volumes_of(draft->mesh), draft->exact);
  for (const CoarseCell &cell : draft->mesh.cells)
    if (!is_right_handed(cell.shape))
      throw MeshingFailure("a cell is folded");
  return std::move(draft->mesh);
}

/// An outer face without a kind would pass for one that the flux crosses.
void require_closed(const CoarseMesh &mesh, const Across &across)
{
  for (std::size_t c = 0; c < mesh.cells.size(); ++c)
    for (int face = 0; face < 2 * n_directions(mesh.dimension); ++face)
      if (across[c][face] == no_cell && mesh.cells[c].faces[face] == FaceKind::inner)
        throw MeshingFailure("the cells leave a crack");
}

void require_unique_solution(const Case &problem, const CoarseMesh &mesh)
{
  const auto is_held = [](const CoarseCell &cell)
  { return std::count(cell.faces.begin(), cell.faces.end(), FaceKind::flux_parallel) > 0; };
  if (problem.dimension == Dimension::planar && !has_free_conductor(problem) &&
      std::none_of(mesh.cells.begin(), mesh.cells.end(), is_held))
    throw InputError(problem.air.origin,
                     "the flux is normal to every side and no conductor outside the coils can return their current, "
                     "so the field has no unique solution",
                     "Take at least one side out of Flux normal");
}

CoarseMesh build(Case &problem)
{
  for (Region &region : problem.regions)
    if (region.shape.kind == ShapeKind::cad)
      measure_cad(region.shape);
  if (!problem.mesh.file)
    measure_motions(problem);
  CoarseMesh mesh = problem.mesh.file ? given_mesh(problem) : mesh_of_shapes(with_tubes_filled(problem));
  const Across across = neighbours(mesh);
  if (!problem.air.has_boundary_elements || !problem.mesh.file)
    require_closed(mesh, across);
  mesh.images = problem.symmetry.images();
  if (!problem.electromagnetics)
  {
    keep_heated_cells(problem, mesh);
    return mesh;
  }
  require_unique_solution(problem, mesh);
  trace_coils(problem, mesh, across);
  measure_skin_shapes(problem, mesh, across);
  if (problem.air.has_boundary_elements)
  {
    keep_cells(mesh, [&](const CoarseCell &cell)
               { return cell.region != air_region && !is_plain_air(problem, cell.region); });
    part_at_corners(mesh);
    refuse_collisions(problem, mesh);
  }
  return mesh;
}
} // namespace

CoarseMesh measure_and_mesh(Case &problem)
{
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

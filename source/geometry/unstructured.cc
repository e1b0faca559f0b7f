#include <eddyheat/geometry/unstructured.h>

#include <eddyheat/base/format.h>
#include <eddyheat/geometry/skin_layers.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
/// The core, each body, and then the levels.
std::vector<OccModel::Entity> draw(const Scene &scene, const OccModel &model)
{
  const Box &core = scene.air.core();
  const bool solid = scene.dimension == Dimension::three_d;
  const Figure outline = scene.air.outline();
  std::vector<OccModel::Entity> entities{solid ? model.prism(outline, core.lower[2], core.upper[2])
                                               : model.face(outline)};
  for (const Body &body : scene.bodies)
    entities.push_back(solid ? model.solid(body) : model.face(body.section));
  for (const Level &level : scene.levels)
  {
    if (level.z < core.lower[solid ? 2 : 1] + scene.tolerance() ||
        level.z > core.upper[solid ? 2 : 1] - scene.tolerance())
      continue;
    // In a section, a winding round another axis has no edge at which the line could end.
    const double end = scene.guides.empty() ? std::min(level.offset, core.upper[0]) : core.upper[0];
    entities.push_back(solid ? model.face({{level.spine.outline(level.offset)}}, level.z)
                             : model.line({0, level.z, 0}, {end, level.z, 0}));
  }
  return entities;
}

/// The built-in shapes are checked before meshing.
void check_solids_inside(const Scene &scene, const ZonedMesh &zoned)
{
  std::map<int, std::array<double, 2>> sums;
  for (std::size_t i = 0; i < scene.bodies.size(); ++i)
    if (scene.bodies[i].free != nullptr)
      for (const int k : {0, 1})
        sums[scene.bodies[i].owner.first][k] += zoned.volumes[i + 1][k];
  const int images = scene.problem.symmetry.images();
  for (const auto &[region, sum] : sums)
  {
    const double parts = sum[1] / sum[0];
    if (sum[0] == 0 || (std::abs(parts / std::round(parts) - 1) <
                            (zoned.has_splines && images > 1 ? OccModel::spline_tolerance : 2e-3) &&
                        images % std::lround(parts) == 0))
      continue;
    throw InputError(scene.problem.regions[region].origin,
                     rounded(100 / parts) + " % of this region lies " +
                         (images > 1 ? "in the part that is solved, so it lacks the Symmetry" : "inside the Air"),
                     images > 1 ? "Turn or shift it onto the mirror planes, and keep it inside the Air"
                                : "Widen the Air, or leave its extents out to let the program place the boundary");
  }
}

Label label_inside(const Scene &scene, const std::vector<bool> &inside)
{
  for (std::size_t i = scene.bodies.size(); i > 0; --i)
    if (inside[i])
      return scene.bodies[i - 1].label();
  return air_label;
}
} // namespace

void add_skin_layers(const Scene &scene, ZonedMesh &zoned, const std::vector<double> &levels)
{
  for (int zone = 0; zone < static_cast<int>(zoned.zones.size()); ++zone)
  {
    Layering layering = layering_for(scene.sizing, zoned.zones[zone].labels);
    layering.levels = levels;
    add_skin_layers(zoned.mesh, zone, layering);
  }
}

Draft unstructured_mesh(const Scene &scene)
{
  ZonedMesh zoned = mesh_with_gmsh(scene, {scene.dimension, [&](const OccModel &model) { return draw(scene, model); },
                                           [&](const std::vector<bool> &inside)
                                           { return std::vector<Label>{label_inside(scene, inside)}; }});
  std::vector<double> levels;
  for (const Level &level : scene.levels)
    levels.push_back(level.z);
  check_solids_inside(scene, zoned);
  add_skin_layers(scene, zoned, levels);

  Draft draft{std::move(zoned.mesh), {}};
  for (CoarseCell &cell : draft.mesh.cells)
    set_label(cell, zoned.zones[cell.region].labels[0]);
  for (const Zone &zone : zoned.zones)
    draft.exact[zone.labels[0]] = zone.volume;
  return draft;
}
} // namespace eddyheat::meshing

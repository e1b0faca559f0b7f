#include <eddyheat/geometry/unstructured.h>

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
  const Figure outline = core_outline(scene.air);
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

Label label_inside(const Scene &scene, const std::vector<bool> &inside)
{
  for (std::size_t i = scene.bodies.size(); i > 0; --i)
    if (inside[i])
      return scene.bodies[i - 1].label();
  return air_label;
}
} // namespace

Figure core_outline(const AirBounds &air)
{
  const Box &core = air.core();
  return {{air.radius() ? rounded_rectangle({}, {}, *air.radius())
                        : rectangle(core.lower[0], core.upper[0], core.lower[1], core.upper[1])}};
}

void add_skin_layers(const Scene &scene, ZonedMesh &zoned, const std::vector<double> &levels)
{
  for (int zone = 0; zone < static_cast<int>(zoned.zones.size()); ++zone)
  {
    Layering layering{unlimited, scene.sizing.growth, levels, std::nullopt};
    for (const Label &label : zoned.zones[zone].labels)
    {
      const RegionSizes sizes = scene.sizing.of(label.first);
      layering.first = std::min({layering.first, sizes.layer, sizes.front ? sizes.front->first : unlimited});
      if (sizes.front && (!layering.front || sizes.front->first < layering.front->first))
        layering.front = sizes.front;
    }
    if (layering.first == unlimited)
      continue;
    add_skin_layers(zoned.mesh, zone, layering);
    scene.air.mark_faces(zoned.mesh);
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
  add_skin_layers(scene, zoned, levels);

  Draft draft{std::move(zoned.mesh), {}};
  for (CoarseCell &cell : draft.mesh.cells)
    set_label(cell, zoned.zones[cell.region].labels[0]);
  for (const Zone &zone : zoned.zones)
    draft.exact[zone.labels[0]] = zone.volume;
  return draft;
}
} // namespace eddyheat::meshing

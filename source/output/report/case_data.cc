#include <eddyheat/output/report/case_data.h>

namespace eddyheat
{
namespace
{
/// A shape as a polygon of distance and height, swept round an upright rectangle; null for one that is not. The cells
/// need not follow such a winding, so the page draws it from this.
PageData ring_of(const Shape &shape)
{
  const auto block = [&](double inner, double outer) -> std::vector<std::array<double, 2>> {
    return {{inner, shape.z.lower}, {outer, shape.z.lower}, {outer, shape.z.upper}, {inner, shape.z.upper}};
  };
  PageData ring{{"middle", {shape.center[0], shape.center[1]}},
                {"half", {0, 0}},
                {"wall", shape.wall},
                {"copies", shape.copies},
                {"pitch", shape.pitch}};
  if (shape.kind == ShapeKind::cylinder)
    ring["section"] = block(shape.radius.lower, shape.radius.upper);
  else if (shape.kind == ShapeKind::revolved)
    ring["section"] = shape.points;
  else if (shape.kind == ShapeKind::racetrack)
  {
    ring["section"] = block(shape.corner_radius - shape.width, shape.corner_radius);
    ring["middle"] = {(shape.x.lower + shape.x.upper) / 2, (shape.y.lower + shape.y.upper) / 2};
    ring["half"] = {(shape.x.upper - shape.x.lower) / 2 - shape.corner_radius,
                    (shape.y.upper - shape.y.lower) / 2 - shape.corner_radius};
  }
  else
    return nullptr;
  return ring;
}
} // namespace

PageData case_data(const Case &problem)
{
  PageData regions = PageData::array(), coils = PageData::array(), probes = PageData::array();
  for (const Region &region : problem.regions)
    regions.push_back({{"name", clipped(region.name)},
                       {"material", clipped(region.material.name)},
                       {"has_impedance", region.skin != Skin::resolved}});
  for (const Coil &coil : problem.coils)
  {
    coils.push_back(clipped(coil.name));
    for (const CoilPart &part : coil.parts)
    {
      regions[part.region]["coil"] = coils.back();
      if (problem.dimension == Dimension::three_d && coil.type == CoilType::stranded)
        regions[part.region]["ring"] = ring_of(problem.regions[part.region].shape);
    }
  }
  for (const Probe &probe : problem.probes)
    probes.push_back({{"name", clipped(probe.name)}, {"point", to_mesh(problem.dimension, probe.point)}});
  return {{"axes", std::array{"xy", "rz", "xyz"}[static_cast<int>(problem.dimension)]},
          {"regions", fitted(regions, 60000)},
          {"coils", fitted(coils, 10000)},
          {"probes", fitted(probes, 20000)},
          {"images", problem.symmetry.images()},
          {"is_momentary", problem.is_in_time_domain()},
          {"tolerance", problem.electromagnetics ? PageData(problem.mesh.tolerance) : PageData()},
          {"heat_tolerance", problem.heat ? PageData(problem.heat->tolerance) : PageData()},
          {"case_hardness", problem.output.case_hardness}};
}

} // namespace eddyheat

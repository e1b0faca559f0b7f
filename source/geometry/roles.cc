#include <eddyheat/geometry/roles.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
const Coil *coil_of(const Case &problem, int region)
{
  for (const Coil &coil : problem.coils)
    for (const CoilPart &part : coil.parts)
      if (part.region == region)
        return &coil;
  return nullptr;
}
} // namespace

bool is_heated(const Case &problem, int region)
{
  return problem.heat && std::count(problem.heat->regions.begin(), problem.heat->regions.end(), region) > 0;
}

bool is_in_coil(const Case &problem, int region)
{
  return coil_of(problem, region) != nullptr;
}

bool is_stranded(const Case &problem, int region)
{
  const Coil *coil = coil_of(problem, region);
  return problem.electromagnetics && coil != nullptr && coil->type == CoilType::stranded;
}

bool has_eddy_currents(const Case &problem, int region)
{
  return problem.electromagnetics && problem.regions[region].material.conducts() && !is_stranded(problem, region);
}

bool is_magnetic(const Case &problem, int region)
{
  return problem.electromagnetics && problem.regions[region].material.is_magnetic();
}

bool has_substance(const Case &problem, int region)
{
  const Material &material = problem.regions[region].material;
  const std::optional<Electromagnetics> &field = problem.electromagnetics;
  return is_heated(problem, region) ||
         (field && (material.conducts() || material.is_magnetic() ||
                    (field->displacement_current && !material.relative_permittivity.equals(1))));
}

bool has_inductances(const Case &problem)
{
  const bool is_open = !problem.air.radius && !(problem.air.x && problem.air.y);
  return problem.dimension != Dimension::planar || !is_open ||
         std::all_of(problem.coils.begin(), problem.coils.end(),
                     [&](const Coil &coil) { return net_turns(coil, problem) == 0; });
}

bool is_plain_air(const Case &problem, int region)
{
  return !has_substance(problem, region) && !(problem.electromagnetics && is_in_coil(problem, region));
}
} // namespace eddyheat::meshing

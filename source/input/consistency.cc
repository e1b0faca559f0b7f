#include <eddyheat/input/consistency.h>

#include <eddyheat/base/format.h>
#include <eddyheat/input/words.h>

#include <algorithm>
#include <set>

namespace eddyheat::input
{
namespace
{
template <class Named>
void refuse_the_name_run(const std::vector<Named> &items)
{
  for (const Named &item : items)
    if (item.name == "run")
      throw InputError(item.origin, "the name 'run' is kept for the results of the run itself", "Choose another name");
}

void check_result_names(const Case &problem)
{
  refuse_the_name_run(problem.regions);
  refuse_the_name_run(problem.coils);
  refuse_the_name_run(problem.probes);
  for (const Coil &coil : problem.coils)
    for (const Region &region : problem.regions)
      if (coil.name == region.name)
        throw InputError(coil.origin,
                         "a region has the same name, and both would report " + quote(coil.name + ".power_W"),
                         "Rename the coil or the region");
}

void check_driven(const Case &problem)
{
  if (std::all_of(problem.coils.begin(), problem.coils.end(), [](const Coil &coil) { return coil.amplitude == 0.0; }))
    throw InputError(problem.coils.front().origin, "no coil is driven, so there is no field",
                     "Give a coil a Current or Voltage other than zero, or remove the coils and Electromagnetics");
}

/// Turns along +z less those along -z.
double net_turns(const Coil &coil, const Case &problem)
{
  double sum = 0;
  for (const CoilPart &part : coil.parts)
    sum += part.direction * problem.regions[part.region].shape.copies;
  return sum * coil.turns;
}

/// Whether a conductor outside the coils, or a coil whose current is free, can take a net current back.
bool has_return_path(const Case &problem)
{
  std::set<int> wound;
  for (const Coil &coil : problem.coils)
  {
    if (coil.drive == Drive::voltage && net_turns(coil, problem) != 0)
      return true;
    for (const CoilPart &part : coil.parts)
      wound.insert(part.region);
  }
  for (std::size_t i = 0; i < problem.regions.size(); ++i)
    if (wound.count(static_cast<int>(i)) == 0 && problem.regions[i].material.conducts())
      return true;
  return false;
}

bool flux_is_normal_all_round(const Air &air)
{
  std::set<std::pair<char, bool>> sides;
  for (const Side &side : air.flux_normal)
    sides.insert({side.coordinate, side.upper});
  return sides.size() == (air.radius ? 1 : 4);
}

/// The field of a net current has an infinite energy per metre in open space, and by Ampère's law it cannot be normal
/// to the whole of a boundary.
void check_planar_balance(const Case &problem)
{
  const Air &air = problem.air;
  const bool open = !air.radius && !(air.x && air.y);
  if (!open && (!flux_is_normal_all_round(air) || has_return_path(problem)))
    return;

  const std::string mend = open ? "Add Return regions, or bound the Air with X and Y or with a Radius"
                                : "Add Return regions, or take a side out of Air/Flux normal";
  const std::string need = open ? "in planar open space" : "with the flux normal to every side of the air";
  Complex sum = 0;
  double scale = 0;
  const Coil *unbalanced = nullptr;
  for (const Coil &coil : problem.coils)
  {
    const double turns = net_turns(coil, problem);
    if (turns == 0 || coil.drive == Drive::open)
      continue;
    if (coil.drive == Drive::voltage)
      throw InputError(coil.origin,
                       need + " the currents must sum to zero, so a coil whose current is free must return it", mend);
    sum += turns * coil.amplitude;
    scale += std::abs(turns * coil.amplitude);
    unbalanced = &coil;
  }
  if (unbalanced != nullptr && std::abs(sum) > 1e-6 * scale)
    throw InputError(unbalanced->origin,
                     need + " the coils' currents must sum to zero, but they leave " + rounded(std::abs(sum)) +
                         " ampere-turns (peak)",
                     mend);
}

void check_heat_can_leave(const Case &problem)
{
  for (auto surface = problem.surfaces.rbegin(); surface != problem.surfaces.rend(); ++surface)
  {
    if (surface->temperature || !surface->convection.equals(0) || !surface->emissivity.equals(0))
      return;
    if (surface->sides.empty() && !surface->where) // it insulates all that earlier ones chose
      break;
  }
  throw InputError(problem.time.origin, "there is no steady state, since no Surface can take heat away",
                   "Add a Surface with Convection, Emissivity or a fixed Temperature");
}
} // namespace

void check_consistency(const Case &problem)
{
  check_result_names(problem);
  if (problem.electromagnetics)
    check_driven(problem);
  if (problem.electromagnetics && problem.dimension == Dimension::planar)
    check_planar_balance(problem);
  if (problem.time.steady)
    check_heat_can_leave(problem);
}
} // namespace eddyheat::input

#include <eddyheat/input/sections.h>

#include <eddyheat/input/region_entries.h>
#include <eddyheat/input/words.h>

namespace eddyheat::input
{
void check_may_move(const Section &section, const Entry &entry, const Case &problem)
{
  if (problem.dimension == Dimension::planar)
    section.refuse(entry, "nothing can move in a planar model",
                   "Set Dimension = axisymmetric or 3D, and Air/Model = boundary elements");
  if (!problem.electromagnetics)
    section.refuse(entry, "without a field it changes nothing", "Remove it");
  if (!problem.air.has_boundary_elements)
    section.refuse(entry, "nothing can move through an air mesh", "Set Air/Model = boundary elements");
  if (!problem.time.passes())
    section.refuse(entry, "no time passes in this run", "Give a Time section with an End, or remove it");
  if (problem.symmetry.images() > 1)
    section.refuse(entry, "a motion breaks the Symmetry", "Remove that section");
}

int index_of(Motion motion, Case &problem)
{
  for (std::size_t k = 0; k < problem.motions.size(); ++k)
    if (problem.motions[k].is_same_as(motion))
      return static_cast<int>(k);
  problem.motions.push_back(std::move(motion));
  return static_cast<int>(problem.motions.size()) - 1;
}

void read_spin(Section &section, Case &problem)
{
  const Entry &entry = region_entries.spin;
  const Property schedule = section.has(entry) ? section.schedule(entry, ranges::any, false) : 0;
  if (schedule.equals(0) || problem.dimension == Dimension::axisymmetric)
    return;
  check_may_move(section, entry, problem);
  if (const std::optional<Measure> measure = parse_measure(section.text(entry)); measure && measure->unit.empty())
    section.warn(entry, "a bare number is in rad/s", "Add 'rpm' if you mean revolutions per minute");
  const auto region = std::find_if(problem.regions.begin(), problem.regions.end(),
                                   [&](const Region &one) { return one.name == section.name(); });
  for (const Coil &coil : problem.coils)
    for (const CoilPart &part : coil.parts)
      if (part.region == region - problem.regions.begin())
        section.refuse(entry, "the region belongs to the coil " + quote(coil.name) + ", and a coil cannot spin",
                       "Let the part spin the other way");
  if (region->motion != no_motion)
    section.refuse(entry, "a coil carries this region, so it cannot spin too", "Let the part spin and the coil travel");
  region->motion = index_of({section.origin(entry), Motion::Given::spin, schedule, problem.time.end}, problem);
}
} // namespace eddyheat::input

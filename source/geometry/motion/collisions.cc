#include <eddyheat/geometry/motion/collisions.h>

#include <eddyheat/base/bisection.h>
#include <eddyheat/base/format.h>
#include <eddyheat/geometry/motion/relative_motion.h>

#include <set>

namespace eddyheat::meshing
{
namespace
{
/// `own` moves, and `other` may.
void refuse_meeting(const Case &problem, const RelativeMotion &encounter, int own, int other)
{
  const Motion &motion = problem.motions[own];
  const auto refuse = [&](const Contact &contact, const std::string &when, const std::string &remedy)
  {
    throw InputError(motion.origin,
                     "the regions '" + problem.regions[contact.own].name + "' and '" +
                         problem.regions[contact.other].name + "' collide " + when,
                     remedy);
  };
  const std::vector<Contact> &contacts = encounter.contacts;
  const auto shift_at = [&](double time) { return problem.shift(own, time) - problem.shift(other, time); };
  const std::string part_them = "Leave a gap between them, or list what is to move with the coil in Carries";
  for (const Contact &contact : contacts)
    for (const double shift : {shift_at(0), problem.mesh.file ? 0 : shift_at(0)})
      if (contact.shifts.lower <= shift && shift <= contact.shifts.upper)
        refuse(contact, "at the start", part_them);
  if (encounter.buried && (motion.spins() || (other != no_motion && !problem.travels(other))))
    refuse(*encounter.buried, "as one of them spins", "Leave a gap all round, or give parts that touch the same Spin");
  if (encounter.buried)
    refuse(*encounter.buried, "at the start", part_them);

  // The nearest contact on either side is the first that can be reached.
  Contact below{{-unlimited, -unlimited}, 0, 0}, above{{unlimited, unlimited}, 0, 0};
  for (const Contact &contact : contacts)
    if (contact.shifts.lower > shift_at(0))
      above = contact.shifts.lower < above.shifts.lower ? contact : above;
    else
      below = contact.shifts.upper > below.shifts.upper ? contact : below;
  std::set<double> times(motion.times().begin(), motion.times().end());
  if (other != no_motion)
    times.insert(problem.motions[other].times().begin(), problem.motions[other].times().end());
  const auto collides = [&](double time)
  { return shift_at(time) >= above.shifts.lower || shift_at(time) <= below.shifts.upper; };
  const auto first = boost::find_if(times, collides);
  if (first == times.end())
    return;
  const double after = bisect(collides, *std::prev(first), *first, 30).second;
  refuse(shift_at(after) >= above.shifts.lower ? above : below, "at " + rounded(after) + " s",
         "Widen the coil, or stop it before that with a Position table or an earlier End");
}
} // namespace

void refuse_collisions(const Case &problem, const CoarseMesh &mesh)
{
  for (int own = 0; own < static_cast<int>(problem.motions.size()); ++own)
    for (int other = no_motion; other < own; ++other)
      refuse_meeting(
          problem,
          (problem.has_bem_field() ? relative_motion_in_space : relative_motion_in_section)(problem, mesh, own, other),
          own, other);
}
} // namespace eddyheat::meshing

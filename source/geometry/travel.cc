#include <eddyheat/geometry/travel.h>

#include <eddyheat/base/format.h>
#include <eddyheat/geometry/cells.h>
#include <eddyheat/geometry/roles.h>

#include <set>

namespace eddyheat::meshing
{
namespace
{
/// A straight stretch of a region's surface, with its ends in the order of their radii.
struct Segment
{
  Vec3 inner, outer;
  int region;

  /// The range of z at a radius.
  Interval heights(double radius, double slack) const
  {
    if (outer[0] - inner[0] <= slack)
      return {std::min(inner[1], outer[1]), std::max(inner[1], outer[1])};
    const double z =
        inner[1] + std::clamp((radius - inner[0]) / (outer[0] - inner[0]), 0.0, 1.0) * (outer[1] - inner[1]);
    return {z, z};
  }
};

using Outline = std::vector<Segment>;

std::map<int, Outline> outlines_by_motion(const Case &problem, const CoarseMesh &mesh)
{
  std::map<int, Outline> outlines;
  const Across across = neighbours(mesh);
  const auto motion_of = [&](int cell) { return problem.regions[mesh.cells[cell].region].motion; };
  for (int c = 0; c < static_cast<int>(mesh.cells.size()); ++c)
    for (int face = 0; face < 4; ++face)
    {
      const CoarseCell &cell = mesh.cells[c];
      if (cell.faces[face] == FaceKind::axis ||
          (across[c][face] != no_cell && motion_of(across[c][face]) == motion_of(c)))
        continue;
      const std::vector<Vec3> points =
          cell.shape.positions(face_grid(2, face, even_points(cell.shape.degree > 1 ? 32 : 1)));
      for (std::size_t i = 1; i < points.size(); ++i)
        outlines[motion_of(c)].push_back(
            {std::min(points[i - 1], points[i]), std::max(points[i - 1], points[i]), cell.region});
    }
  return outlines;
}

/// The shifts of one segment along z at which it touches another.
struct Contact
{
  Interval shifts;
  int own, other; ///< their regions
};

std::vector<Contact> contacts_between(const Outline &own, const Outline &others, double slack)
{
  std::vector<Contact> contacts;
  for (const Segment &a : own)
    for (const Segment &b : others)
    {
      const double inner = std::max(a.inner[0], b.inner[0]), outer = std::min(a.outer[0], b.outer[0]);
      if (inner > outer + slack)
        continue;
      Interval shifts{unlimited, -unlimited};
      for (const double radius : {inner, outer})
      {
        const Interval of_a = a.heights(radius, slack), of_b = b.heights(radius, slack);
        shifts = {std::min(shifts.lower, of_b.lower - of_a.upper - slack),
                  std::max(shifts.upper, of_b.upper - of_a.lower + slack)};
      }
      contacts.push_back({shifts, a.region, b.region});
    }
  return contacts;
}

/// A region of `own` that lies inside one of `others`, and that one. A ray along z then crosses their surface an odd
/// number of times.
std::optional<Contact> buried(const Outline &own, const Outline &others, double shift)
{
  for (const Segment &a : own)
  {
    const Vec3 point = a.outer + Vec3{0, shift, 0};
    int crossings = 0;
    std::pair nearest{unlimited, air_region};
    for (const Segment &b : others)
      if (b.inner[0] < point[0] && point[0] <= b.outer[0] && b.heights(point[0], 0).lower > point[1])
      {
        ++crossings;
        nearest = std::min(nearest, {b.heights(point[0], 0).lower, b.region});
      }
    if (crossings % 2 == 1)
      return Contact{{}, a.region, nearest.second};
  }
  return std::nullopt;
}

/// `own` moves, and `other` may.
void refuse_meeting(const Case &problem, const std::map<int, Outline> &outlines, int own, int other, double slack)
{
  const Motion &motion = problem.motions[own];
  const auto refuse = [&](const Contact &contact, const std::string &when, const std::string &mend)
  {
    throw InputError(motion.origin,
                     "the regions '" + problem.regions[contact.own].name + "' and '" +
                         problem.regions[contact.other].name + "' collide " + when,
                     mend);
  };
  const std::vector<Contact> contacts = contacts_between(outlines.at(own), outlines.at(other), slack);
  const auto shift_at = [&](double time) { return motion.shift(time) - problem.shift(other, time); };
  const std::string part_them = "Leave a gap between them, or list what is to move with the coil in Carries";
  for (const Contact &contact : contacts)
    for (const double shift : {shift_at(0), problem.mesh.file ? 0 : shift_at(0)})
      if (contact.shifts.lower <= shift && shift <= contact.shifts.upper)
        refuse(contact, "at the start", part_them);
  for (const std::optional<Contact> &contact : {buried(outlines.at(own), outlines.at(other), shift_at(0)),
                                                buried(outlines.at(other), outlines.at(own), -shift_at(0))})
    if (contact)
      refuse(*contact, "at the start", part_them);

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
  const auto first = std::find_if(times.begin(), times.end(), collides);
  if (first == times.end())
    return;
  double before = *std::prev(first), after = *first;
  for (int halving = 0; halving < 30; ++halving)
    (collides((before + after) / 2) ? after : before) = (before + after) / 2;
  refuse(shift_at(after) >= above.shifts.lower ? above : below, "at " + rounded(after) + " s",
         "Widen the coil, or stop it before that with a Position table or an earlier End");
}
} // namespace

void measure_motions(Case &problem)
{
  for (Motion &motion : problem.motions)
    motion.length = unlimited;
  for (const Coil &coil : problem.coils)
    for (const CoilPart &part : coil.parts)
      if (const int motion = problem.regions[part.region].motion; motion != no_motion)
      {
        // The field on the part is no narrower than a flat turn is wide.
        const Vec3 size = bodies_of(problem, part.region)[0].bounds(problem.dimension).size();
        double &length = problem.motions[motion].length;
        length = std::min(length, std::max(size[1], size[0] / 2));
      }
}

std::optional<double> scanning_length(const Case &problem, int region)
{
  const int own = problem.regions[region].motion;
  double shortest = unlimited;
  for (int motion = 0; motion < static_cast<int>(problem.motions.size()) && !is_in_coil(problem, region); ++motion)
    if (motion != own)
      shortest = std::min(shortest, problem.motions[motion].length);
  return shortest < unlimited ? std::optional(shortest) : std::nullopt;
}

void refuse_collisions(const Case &problem, const CoarseMesh &mesh)
{
  if (problem.motions.empty())
    return;
  const std::map<int, Outline> outlines = outlines_by_motion(problem, mesh);
  const double slack = 1e-6 * bounds_of_regions(problem).upper[0];
  for (auto own = outlines.begin(); own != outlines.end(); ++own)
    for (auto other = outlines.begin(); other != own; ++other)
      refuse_meeting(problem, outlines, own->first, other->first, slack);
}
} // namespace eddyheat::meshing

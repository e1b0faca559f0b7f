#include <eddyheat/geometry/motion/motion_lengths.h>

#include <eddyheat/geometry/roles.h>
#include <eddyheat/geometry/shapes/body.h>

namespace eddyheat::meshing
{

namespace
{
/// What stands for a coil's length in a spin, in rad.
constexpr double spin_length = pi / 3;
} // namespace

void measure_motions(Case &problem)
{
  for (Motion &motion : problem.motions)
    motion.length = motion.spins() ? spin_length : unlimited;
  for (const Coil &coil : problem.coils)
    for (const CoilPart &part : coil.parts)
      if (const int motion = problem.regions[part.region].motion; motion != no_motion)
      {
        // The field on the part is no narrower than a flat turn is wide.
        const Shape &shape = problem.regions[part.region].shape;
        const Vec3 size = bodies_of(problem, part.region)[0].section.bounds().size();
        double &length = problem.motions[motion].length;
        length = std::min(
            length, std::max(size[1], (shape.is_free() && problem.has_bem_field() ? shape.thickness : size[0]) / 2));
      }
}

std::optional<double> scanning_length(const Case &problem, int region)
{
  const int own = problem.regions[region].motion;
  double shortest = unlimited;
  for (int motion = 0; motion < static_cast<int>(problem.motions.size()) && !is_in_coil(problem, region); ++motion)
    if (motion != own && problem.travels(motion))
      shortest = std::min(shortest, problem.motions[motion].length);
  return shortest < unlimited ? std::optional(shortest) : std::nullopt;
}

} // namespace eddyheat::meshing

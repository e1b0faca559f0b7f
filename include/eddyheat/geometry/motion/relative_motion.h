#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/geometry/motion/collision_surface.h>
#include <eddyheat/mesh/coarse_mesh.h>

namespace eddyheat::meshing
{
/// The contacts that the regions of one motion can have with those of another.
struct RelativeMotion
{
  std::vector<Contact> contacts; ///< by the first one's shift against the second's
  std::optional<Contact> buried; ///< one lies in the other, at the shift of the start
};

/// Of an axisymmetric mesh, by its outlines.
RelativeMotion relative_motion_in_section(const Case &problem, const CoarseMesh &mesh, int own, int other);

/// In 3D, at any of the angles by which the two turn against each other.
RelativeMotion relative_motion_in_space(const Case &problem, const CoarseMesh &mesh, int own, int other);

/// Throws InputError if regions that move against each other touch at any time. The mesh has no air.
void refuse_collisions(const Case &problem, const CoarseMesh &mesh);
} // namespace eddyheat::meshing

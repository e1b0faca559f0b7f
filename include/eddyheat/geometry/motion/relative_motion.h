#pragma once

#include <eddyheat/geometry/motion/collision_surface.h>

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
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/geometry/hull.h>

namespace eddyheat::meshing
{
/// The contacts that the regions of one motion can have with those of another.
struct Encounter
{
  std::vector<Contact> contacts; ///< by the first one's shift against the second's
  std::optional<Contact> buried; ///< one lies in the other, at the shift of the start
};

/// Of an axisymmetric mesh, by its outlines.
Encounter encounter_in_section(const Case &problem, const CoarseMesh &mesh, int own, int other);

/// In 3D, at any of the angles by which the two turn against each other.
Encounter encounter_in_space(const Case &problem, const CoarseMesh &mesh, int own, int other);
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/geometry/import/gmsh_elements.h>

namespace eddyheat::meshing
{
/// What a case's mesh file holds. Elements that are in the same groups make a zone, and faces a patch.
struct MeshFile
{
  ElementList cells; ///< in the coordinates of the mesh
  FacePatches faces;
  std::vector<MeshGroup> groups; ///< without their sizes; the `patches` of a group of cells are its zones
};

/// Throws InputError if it is damaged, or does not suit the case's dimension. Collective.
MeshFile read_mesh_file(const Case &problem);

/// The zones or patches of some groups. Throws InputError, with the known ones, for one that the file does not have.
std::vector<int> members_of(const Case &problem, const std::vector<MeshGroup> &known, const GroupList &list,
                            bool of_faces);
} // namespace eddyheat::meshing

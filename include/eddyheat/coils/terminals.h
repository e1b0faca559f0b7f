#pragma once

#include <eddyheat/coils/potential_flow.h>

namespace eddyheat::meshing
{
/// The faces by which a current enters, and those by which it leaves.
using TerminalFaces = std::array<std::vector<CellFace>, 2>;

/// Whether any of the faces lies on the mesh's boundary.
inline bool is_on_wall(const FaceNeighbours &across, const std::vector<CellFace> &faces)
{
  return any_of(faces, [&](const CellFace &at) { return across[at.first][at.second] == no_cell; });
}

/// Those on the surface of some cells: the coil's Terminals, or else the ends of the helix or tube that the cells are
/// one copy of. Either list may be empty. Throws InputError for an unknown group.
TerminalFaces terminal_faces(const Case &problem, const CoarseMesh &mesh, const FaceNeighbours &across,
                             const Coil &coil, const std::vector<int> &cells);

/// The cells' other faces on a boundary along which the flux runs, and which therefore conducts: a list for each place.
std::vector<std::vector<CellFace>> wall_contacts(const CoarseMesh &mesh, const std::vector<int> &cells,
                                                 const TerminalFaces &ends);

/// Whether that boundary leads from one end to the other.
bool wall_joins(const CoarseMesh &mesh, const TerminalFaces &ends);
} // namespace eddyheat::meshing

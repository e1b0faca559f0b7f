#pragma once

#include <eddyheat/coils/potential_flow.h>

/// Cohomology generators: the jump that a potential needs to rise all the way round a ring of cells.
namespace eddyheat::meshing
{
/// The angle round the vertical through the cells' centre, in turns. Empty if that axis passes through a cell.
CornerValues angle_round_axis(const CoarseMesh &mesh, const std::vector<int> &cells);

/// The first Betti number of connected hexahedra. If it is 1, also values that rise by 1 round the loop.
///
/// Their differences along the edges are zero on a spanning tree, and follow from there face by face. Where no face
/// gives the next one, it is a new unknown, and the faces that are left over decide which of those are free.
std::pair<int, CornerValues> find_loop(const CoarseMesh &mesh, const std::vector<int> &cells);
} // namespace eddyheat::meshing

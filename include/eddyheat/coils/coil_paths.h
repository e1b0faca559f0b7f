#pragma once

#include <eddyheat/geometry/coarse_cells.h>

namespace eddyheat::meshing
{
/// Finds the path of each 3D coil's current through the cells of its regions, but for plain windings. Throws InputError
/// if there is none.
///
/// A stranded winding, a solid ring, or a solid conductor between two places on the boundary becomes a CurrentPath with
/// a potential. The air between terminals that lie in it returns the current, spread out as a displacement current is.
void trace_coils(const Case &problem, CoarseMesh &mesh, const FaceNeighbours &across);
} // namespace eddyheat::meshing

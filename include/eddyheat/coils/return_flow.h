#pragma once

#include <eddyheat/coils/terminals.h>

namespace eddyheat::meshing
{
/// What leaves a conductor through each face of its ends, if the current is spread evenly over them.
std::map<CellFace, double> even_outflows(const CoarseMesh &mesh, const TerminalFaces &ends, double current);

/// Gives the air round the ends that lie in it the flow that takes a coil's current back: to the other end, or to the
/// boundary. False if the cells that count as air do not join them.
bool add_return(CoarseMesh &mesh, const FaceNeighbours &across, const TerminalFaces &ends, const CurrentPath &turn,
                const std::function<bool(int)> &is_air);
} // namespace eddyheat::meshing

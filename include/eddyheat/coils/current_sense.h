#pragma once

#include <eddyheat/coils/terminals.h>

namespace eddyheat::meshing
{
/// Whether a current that follows a rising potential through some cells counts as positive. It does if it runs
/// anticlockwise seen from +z, with a chord between its ends to close it. Where that says nothing: along +z, round the
/// z axis, or anticlockwise seen from +x or from +y.
bool runs_forwards(const CoarseMesh &mesh, const std::vector<int> &cells, const TerminalFaces &ends,
                   const CornerValues &potential);
} // namespace eddyheat::meshing

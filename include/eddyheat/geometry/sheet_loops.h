#pragma once

#include <eddyheat/geometry/sheets.h>

#include <map>

/// The topological loops (holes and handles) of a SurfaceTopology.
namespace eddyheat::meshing
{
/// The faces at each edge, which is given by its corners, rising.
using SheetEdges = std::map<std::pair<int, int>, std::vector<int>>;
SheetEdges edges_of(const std::vector<SheetFace> &faces);

/// Sets the loops of the faces, their number, and the anchors.
void find_sheet_loops(Sheets &sheets);
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/geometry/surfaces/surface_topology.h>

#include <map>

/// The topological loops (holes and handles) of a SurfaceTopology.
namespace eddyheat::meshing
{
/// The faces at each edge, which is given by its corners, rising.
using SurfaceEdges = std::map<std::pair<int, int>, std::vector<int>>;
SurfaceEdges edges_of(const std::vector<SurfaceFace> &faces);

/// Sets the loops of the faces, their number, and the anchors.
void find_surface_loops(SurfaceTopology &topology);
} // namespace eddyheat::meshing

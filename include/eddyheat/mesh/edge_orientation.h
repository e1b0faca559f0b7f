#pragma once

#include <eddyheat/mesh/coarse_mesh.h>

/// p4est's neighbours across an edge are right only if the edge points the same way in all of its cells.
namespace eddyheat::meshing
{
bool has_consistent_edges(const CoarseMesh &mesh);

/// Whether the cells can be turned so that it has.
bool can_orient_edges(const CoarseMesh &mesh);

/// The same cell with its corners in the order of `vertices`, which is a rotation of its own order.
CoarseCell rotated(const CoarseCell &cell, const std::vector<unsigned int> &vertices);
} // namespace eddyheat::meshing

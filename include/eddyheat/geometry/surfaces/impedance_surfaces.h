#pragma once

#include <eddyheat/geometry/coarse_cells.h>

namespace eddyheat::meshing
{
/// Sets the edges, curvature and thickness in the marks on the surfaces of the regions that have an impedance.
void measure_impedance_surfaces(const Case &problem, CoarseMesh &mesh, const FaceNeighbours &across);
} // namespace eddyheat::meshing

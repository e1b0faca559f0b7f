#pragma once

#include <eddyheat/geometry/cells.h>

namespace eddyheat::meshing
{
/// Sets the edges, curvature and thickness in the marks on the surfaces of the regions that have an impedance.
void measure_skin_shapes(const Case &problem, CoarseMesh &mesh, const Across &across);
} // namespace eddyheat::meshing

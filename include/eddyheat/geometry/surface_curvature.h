#pragma once

#include <eddyheat/geometry/cells.h>

namespace eddyheat::meshing
{
/// Sets FaceMark::curvature on the surfaces of the regions that have an impedance.
void measure_curvatures(const Case &problem, CoarseMesh &mesh);
} // namespace eddyheat::meshing

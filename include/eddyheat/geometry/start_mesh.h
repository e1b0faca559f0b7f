#pragma once

#include <eddyheat/geometry/coarse_mesh.h>
#include <eddyheat/input/case.h>

namespace eddyheat
{
/// Meshes a case's regions and air, graded into each skin. Throws InputError for a geometry that cannot be solved.
CoarseMesh start_mesh(const Case &problem);
} // namespace eddyheat

#pragma once

#include <eddyheat/geometry/cells.h>

namespace eddyheat::meshing
{
/// The cells of the case's mesh file with their regions, faces and skin layers. Measures the regions' shapes. Throws
/// InputError. Collective.
CoarseMesh given_mesh(Case &problem);
} // namespace eddyheat::meshing

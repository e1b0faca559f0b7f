#pragma once

#include <eddyheat/geometry/coarse_cells.h>

namespace eddyheat::meshing
{
/// The cells of the case's mesh file with their regions, faces and skin layers. Measures the regions' shapes. Throws
/// InputError. Collective.
CoarseMesh imported_mesh(Case &problem);
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/geometry/coarse_cells.h>

namespace eddyheat::meshing
{
/// Throws InputError unless the right-handed cells of a file fit together: no face has more than two cells or both on
/// one side, and no cell touches or overlaps another without sharing a face.
void require_conforming(const GeometryFile &file, const CoarseMesh &mesh);
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/geometry/coarse_cells.h>
#include <eddyheat/meshing/meshing_domain.h>

namespace eddyheat::meshing
{
/// Whether all surfaces that the cells must follow are normal to a coordinate direction.
bool fits_tensor_grid(const MeshingDomain &domain);

/// The core of such a domain as a graded grid of rectangles or bricks.
MeshWithVolumes tensor_grid(const MeshingDomain &domain);
} // namespace eddyheat::meshing

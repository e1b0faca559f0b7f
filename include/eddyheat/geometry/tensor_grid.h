#pragma once

#include <eddyheat/geometry/cells.h>
#include <eddyheat/geometry/scene.h>

namespace eddyheat::meshing
{
/// Whether all surfaces that the cells must follow are normal to a coordinate direction.
bool fits_tensor_grid(const Scene &scene);

/// The core of such a domain as a graded grid of rectangles or bricks.
Draft tensor_grid(const Scene &scene);
} // namespace eddyheat::meshing

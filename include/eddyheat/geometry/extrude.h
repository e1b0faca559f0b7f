#pragma once

#include <eddyheat/geometry/cells.h>
#include <eddyheat/geometry/scene.h>

namespace eddyheat::meshing
{
/// Whether the domain is in 3D, and all surfaces that the cells must follow are horizontal or vertical.
bool can_extrude(const Scene &scene);

/// The core of such a domain: Gmsh's mesh of its plan with skin layers, on graded heights. Throws MeshingFailure.
Draft extruded_mesh(const Scene &scene);
} // namespace eddyheat::meshing

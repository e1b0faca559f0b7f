#pragma once

#include <eddyheat/geometry/coarse_cells.h>
#include <eddyheat/meshing/meshing_domain.h>

namespace eddyheat::meshing
{
/// Whether the domain is in 3D, and all surfaces that the cells must follow are horizontal or vertical.
bool can_extrude(const MeshingDomain &domain);

/// The core of such a domain: Gmsh's mesh of its plan with skin layers, on graded heights. Throws MeshingFailure.
MeshWithVolumes extruded_mesh(const MeshingDomain &domain);
} // namespace eddyheat::meshing

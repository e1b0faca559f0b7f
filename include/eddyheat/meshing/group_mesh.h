#pragma once

#include <eddyheat/geometry/coarse_cells.h>
#include <eddyheat/meshing/meshing_domain.h>

namespace eddyheat::meshing
{
/// A group's regions with air round them, by the first mesher that suits their shapes. Throws InputError and
/// MeshingFailure.
MeshWithVolumes group_mesh(const Case &problem, const Sizing &sizing, const Group &group);

/// Throws MeshingFailure for an outer face without a kind, which would pass for one that the flux crosses.
void require_closed(const CoarseMesh &mesh);
} // namespace eddyheat::meshing

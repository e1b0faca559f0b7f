#pragma once

#include <eddyheat/geometry/coarse_cells.h>
#include <eddyheat/meshing/meshing_domain.h>
#include <eddyheat/meshing/sizing/sizing.h>

namespace eddyheat::meshing
{
/// A group's regions with air round them, by the first mesher that suits their shapes. Throws InputError and
/// MeshingFailure.
MeshWithVolumes group_mesh(const Case &problem, const Sizing &sizing, const Group &group);

/// Throws MeshingFailure for an outer face without a kind, which would pass for one that the flux crosses.
void require_closed(const CoarseMesh &mesh);

/// For boundary elements. Regions that move apart need no cells in common, and in 3D neither do those that stand apart.
/// So each group is meshed as if it were alone, and the air round one may pass through the others.
MeshWithVolumes separate_meshes(const Case &problem, const Sizing &sizing);
} // namespace eddyheat::meshing

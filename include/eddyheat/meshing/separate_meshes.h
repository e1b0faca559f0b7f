#pragma once

#include <eddyheat/geometry/coarse_cells.h>
#include <eddyheat/meshing/sizing/sizing.h>

namespace eddyheat::meshing
{
/// For boundary elements. Regions that move apart need no cells in common, and in 3D neither do those that stand apart.
/// So each group is meshed as if it were alone, and the air round one may pass through the others.
MeshWithVolumes separate_meshes(const Case &problem, const Sizing &sizing);
} // namespace eddyheat::meshing

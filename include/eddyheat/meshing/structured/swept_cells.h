#pragma once

#include <eddyheat/geometry/coarse_cells.h>
#include <eddyheat/meshing/sizing/sizing.h>

namespace eddyheat::meshing
{
/// Whether the region is a helix or tube in 3D that needs no cells but for its shape: it is full and unheated, and
/// nothing but air that no region claims may touch it.
bool can_sweep_cells(const Case &problem, int region);

/// A few long cells along its centre line, with no air.
MeshWithVolumes swept_cells(const Case &problem, const Sizing &sizing, int region);
} // namespace eddyheat::meshing

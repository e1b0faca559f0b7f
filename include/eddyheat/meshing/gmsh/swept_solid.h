#pragma once

#include <eddyheat/case/case.h>

namespace eddyheat::meshing
{
/// Adds a helix or tube to Gmsh's OpenCASCADE model, whose unit is that many m, and returns the solid's tag.
///
/// Its faces are splines that are written down directly, since OpenCASCADE's own sweeps twist a rectangular section and
/// are slow to cut. A hollow one is its wall alone, open at both ends.
int draw_sweep(const Shape &shape, double unit);
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/meshing/gmsh/gmsh_mesher.h>
#include <eddyheat/meshing/sizing/element_sizes.h>

namespace eddyheat::meshing
{
/// Cuts a section as OccModel::cut() does, and also along a line near the axis. The four-sided pieces beside the axis
/// are set to become one column of quadrilaterals, so that no cell touches the axis by a corner alone.
OccModel::Cut cut_with_axis_strip(const OccModel &model, const Drawing &drawing, const Box &core,
                                  const ElementSizes &sizes);
} // namespace eddyheat::meshing

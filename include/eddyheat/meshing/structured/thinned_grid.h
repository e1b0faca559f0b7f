#pragma once

#include <eddyheat/base/vec3.h>
#include <eddyheat/mesh/coarse_mesh.h>
#include <eddyheat/meshing/meshing_domain.h>

#include <functional>
#include <vector>

namespace eddyheat::meshing
{
/// A row of quadrilaterals that has fewer points on its far side than on its near one. Where three cells become one,
/// or four become two, they do so in one of these patterns:
///
///     +-----------+    +-------+-------+
///     |  \     /  |    |  \    |    /  |
///     |   +---+   |    |   +---+---+   |
///     |   |   |   |    |   |   |   |   |
///     +---+---+---+    +---+---+---+---+
struct TransitionRow
{
  std::vector<double> far; ///< those of the near side's coordinates that go on

  /// Corners in lexicographic order, as (along, across). Across runs from 0 on the near side to 1 on the far one.
  std::vector<std::array<Vec3, 4>> cells;
};

/// Leaves as few points as it can without a badly skewed cell. `may_join` says whether there may be one cell between
/// two coordinates.
TransitionRow transition_row(const std::vector<double> &near, double height,
                             const std::function<bool(double, double)> &may_join);

/// The core of a 2D domain on the lines of its tensor grid, of which those that cut the longer direction end in the air
/// where no body further on needs them. They all run through the band of bodies that needs the most.
CoarseMesh thinned_grid(const MeshingDomain &domain, const Grid &lines);
} // namespace eddyheat::meshing

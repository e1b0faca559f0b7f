#pragma once

#include <eddyheat/fem/function_space.h>
#include <eddyheat/field/sources/windings.h>
#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
/// The right-hand side for one ampere in a 3D coil. It is orthogonal to the null space of the matrix on any mesh and
/// under any quadrature, as the singular equation requires. Collective.
RealVector edge_source(const Case &problem, const MaterialPoints &points, const Windings &windings,
                       const FunctionSpace &edges, int coil);

/// Composite quadrature for integrands with kinks or jumps within cells, such as an unfitted winding's.
Quadrature1D rule_in_pieces(const Case &problem, int degree);

/// Whether the box round the cell, with room for curved faces, meets the box between two corners.
bool may_touch(const CellMapping &shape, const std::array<Vec3, 2> &box);

/// How many of this rank's unknowns are voltages of solid turns. They are the last ones of the last rank.
inline int n_own_turns(const AdaptiveMesh &mesh)
{
  return ranks::mine() + 1 == ranks::count() ? static_cast<int>(mesh.coarse().turns.size()) : 0;
}
} // namespace eddyheat

#pragma once

#include <eddyheat/geometry/coarse_cells.h>

/// Potential flows through some hexahedra of a coarse mesh. Every rank computes the same ones by itself.
namespace eddyheat::meshing
{
/// A value at each corner of some cells. Across a face it may jump, by the same amount at all four corners.
using CornerValues = std::vector<std::array<double, 8>>;

/// Solves Laplace's equation: adds the continuous trilinear function that minimises the values' gradient. It is given
/// at the `fixed` vertices, of which there is at least one. `loads` are its gradient's outflows through the surface at
/// vertices.
CornerValues harmonic(const CoarseMesh &mesh, const std::vector<int> &cells, CornerValues values,
                      const std::map<int, double> &fixed, const std::map<int, double> &loads = {});

/// The gradient of a cell's corner values, at the point of that frame.
Vec3 gradient_of(const std::array<double, 8> &values, const Frame &frame, const Vec3 &unit);

/// Each cell's flux out of each face.
using Outflows = std::vector<std::array<double, 6>>;

/// Projects the outflows onto those that agree between neighbours and sum to zero in each cell. On the cells' surface
/// only the `open` faces change. The cells are connected, and without an open face the flows through that surface sum
/// to zero.
void conserve(const CoarseMesh &mesh, const FaceNeighbours &across, const std::vector<int> &cells,
              const std::function<bool(const CellFace &)> &open, Outflows &out);

} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/base/dimension.h>
#include <eddyheat/geometry/cell_shape.h>

#include <cstdint>

namespace eddyheat
{
/// The region of a cell that no region claims, and of the air inside a wall.
constexpr int air_region = -1;

enum class FaceKind : std::uint8_t
{
  inner,
  axis,          ///< r = 0 in an axisymmetric mesh
  flux_parallel, ///< the tangential vector potential is zero
  flux_normal    ///< the tangential field strength is zero
};

/// A quadrilateral or hexahedron of the start mesh. Corners are in lexicographic order and right-handed; face 2d + s
/// lies at the value s of unit coordinate d.
struct CoarseCell
{
  std::array<int, 8> vertices{};
  CellShape shape;
  int region = air_region; ///< an index into Case::regions
  int copy = 0;            ///< which of the region's copies
  bool far = false;        ///< air that only moves the boundary away; pictures leave it out
  std::array<FaceKind, 6> faces{};
};

/// The conforming mesh that refinement starts from, the same on every rank. Its cells' shapes are the geometry of all
/// finer meshes too.
struct CoarseMesh
{
  Dimension dimension = Dimension::planar;
  std::vector<Vec3> vertices;
  std::vector<CoarseCell> cells;
  double geometry_error = 0; ///< the largest relative difference between a region's volume and that of its cells
  double air_error = 0;      ///< a bound on the relative error from ending open space at the mesh's boundary
};
} // namespace eddyheat

#pragma once

#include <eddyheat/base/dimension.h>
#include <eddyheat/mesh/cell_mapping.h>

/// The corners, faces, Jacobians and volume of one cell's shape.
namespace eddyheat::meshing
{
/// The corners of a face, as indices into CoarseCell::vertices.
std::vector<int> corners_of_face(int dim, int face);

Vec3 corner_of(const CellMapping &shape, int corner);
Vec3 center_of(const CellMapping &shape);

/// From 0 to π.
double angle_between(const Vec3 &a, const Vec3 &b);

/// The tensor product of some points of a line, on one face of the unit cell.
Grid face_grid(int dim, int face, const std::vector<double> &points);
/// The outward normal at a point of a face, as long as the face's size for each unit of its coordinates.
Vec3 face_vector(const Frame &frame, int face);
Frame face_middle(const CellMapping &shape, int face);
/// In the mesh's coordinates.
double face_size(const CellMapping &shape, int face);

/// The multilinear interpolant of values at the corners.
Vec3 between_corners(int dim, const std::array<Vec3, 8> &values, const Vec3 &unit);
double between_corners(const std::array<double, 8> &values, const Vec3 &unit);

/// The Jacobian determinants on a lattice that includes the corners and is fine enough to show a fold.
std::vector<double> jacobians(const CellMapping &shape);
bool is_right_handed(const CellMapping &shape);

/// The least ratio of a shape's Jacobian to that of a right-handed one of no higher degree.
double jacobian_share(const CellMapping &shape, const CellMapping &reference);

/// In m³; in planar per metre of depth.
double volume_of(Dimension dimension, const CellMapping &shape);
/// The same in the mesh's coordinates: an area in 2D.
inline double size_in_mesh(const CellMapping &shape)
{
  return volume_of(Dimension::planar, shape);
}
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/geometry/body.h>

#include <functional>
#include <map>

/// Building and measuring the cells of a CoarseMesh.
namespace eddyheat::meshing
{
constexpr int no_cell = -1;

inline Label label_of(const CoarseCell &cell)
{
  return {cell.region, cell.copy};
}
inline void set_label(CoarseCell &cell, const Label &label)
{
  std::tie(cell.region, cell.copy) = label;
}

/// The corners of a face, as indices into CoarseCell::vertices.
std::vector<int> corners_of_face(int dim, int face);

Vec3 corner_of(const CellShape &shape, int corner);
Vec3 center_of(const CellShape &shape);

/// The tensor product of some points of a line, on one face of the unit cell.
Grid face_grid(int dim, int face, const std::vector<double> &points);
/// The outward normal at a point of a face, as long as the face's size for each unit of its coordinates.
Vec3 face_vector(const Frame &frame, int face);
Frame face_middle(const CellShape &shape, int face);
/// In the mesh's coordinates.
double face_size(const CellShape &shape, int face);
/// Which face of `other` the face of `cell` is.
int facing(const CoarseCell &cell, int face, const CoarseCell &other);

/// Whether the edges can be turned so that each points the same way in all its cells, as p4est needs.
bool can_orient_edges(const CoarseMesh &mesh);

/// The multilinear interpolant of values at the corners.
Vec3 between_corners(int dim, const std::array<Vec3, 8> &values, const Vec3 &unit);
double between_corners(const std::array<double, 8> &values, const Vec3 &unit);

/// The same map with degree 1, if it is multilinear.
CellShape simplified(CellShape shape);

/// Appends a cell, and takes the positions of its vertices from its shape.
void add_cell(CoarseMesh &mesh, CoarseCell cell);

/// Gives each distinct key the next number, from `first` on.
template <class Key>
class Numbering
{
public:
  explicit Numbering(std::size_t first = 0) : first(first) {}
  int operator()(const Key &key) { return numbers.emplace(key, first + numbers.size()).first->second; }

private:
  std::size_t first;
  std::map<Key, int> numbers;
};

/// The cell that continues `parent` beyond one of its faces. Its far face is that face with each point moved by
/// `shift(position, unit coordinates in the parent)`, and with the vertices `far_vertex(corner of the parent)`.
CoarseCell cell_beyond(const CoarseCell &parent, int face, const std::function<Vec3(const Vec3 &, const Vec3 &)> &shift,
                       const std::function<int(int)> &far_vertex);

/// For each cell and face the cell on the other side, or no_cell.
using Across = std::vector<std::array<int, 6>>;
Across neighbours(const CoarseMesh &mesh);

/// Drops the other cells, and the vertices that only they use.
void keep_cells(CoarseMesh &mesh, const std::function<bool(const CoarseCell &)> &keep);

/// Gives cells that meet only at a corner or an edge their own vertices there. p4est cannot balance such a contact.
void part_at_corners(CoarseMesh &mesh);

/// The Jacobian determinants on a lattice that includes the corners and is fine enough to show a fold.
std::vector<double> jacobians(const CellShape &shape);
bool is_right_handed(const CellShape &shape);

/// The least ratio of a shape's Jacobian to that of a right-handed one of no higher degree.
double jacobian_share(const CellShape &shape, const CellShape &reference);

/// In m³; in planar per metre of depth.
double volume_of(Dimension dimension, const CellShape &shape);
using Volumes = std::map<Label, double>;
Volumes volumes_of(const CoarseMesh &mesh);

/// The largest relative difference over the labels of `exact`, air aside.
double volume_error(const Volumes &measured, const Volumes &exact);

/// A mesh, and the volumes that its regions would have with exact surfaces.
struct Draft
{
  CoarseMesh mesh;
  Volumes exact;
};
} // namespace eddyheat::meshing

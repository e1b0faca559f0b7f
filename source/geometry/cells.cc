#include <eddyheat/geometry/cells.h>

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <utility>

namespace eddyheat::meshing
{
namespace
{
Grid jacobian_lattice(const CellShape &shape)
{
  return grid(shape.dim, lobatto_points(shape.degree + 1));
}
} // namespace

std::vector<int> corners_of_face(int dim, int face)
{
  std::vector<int> corners;
  for (int corner = 0; corner < 1 << dim; ++corner)
    if ((corner >> face / 2 & 1) == face % 2)
      corners.push_back(corner);
  return corners;
}

Vec3 corner_of(const CellShape &shape, int corner)
{
  const int n = shape.degree;
  return shape.nodes[flat({n * (corner & 1), n * (corner >> 1 & 1), n * (corner >> 2)}, cube(shape.dim, n + 1))];
}

Vec3 center_of(const CellShape &shape)
{
  return shape.positions(grid(shape.dim, {0.5}))[0];
}

Grid face_grid(int dim, int face, const std::vector<double> &points)
{
  Grid result = grid(dim, points);
  result[face / 2] = {1.0 * (face % 2)};
  return result;
}

Vec3 face_vector(const Frame &frame, int face)
{
  const int d = face / 2;
  return (face % 2 == 1 ? 1 : -1) * cross(frame.tangents[(d + 1) % 3], frame.tangents[(d + 2) % 3]);
}

Frame face_middle(const CellShape &shape, int face)
{
  return shape.frames(face_grid(shape.dim, face, {0.5}))[0];
}

double face_size(const CellShape &shape, int face)
{
  const std::vector<Frame> frames = shape.frames(face_grid(shape.dim, face, gauss(2).points));
  double sum = 0;
  for (const Frame &frame : frames)
    sum += length(face_vector(frame, face));
  return sum / static_cast<double>(frames.size());
}

int facing(const CoarseCell &cell, int face, const CoarseCell &other)
{
  const int dim = cell.shape.dim;
  int common = (1 << dim) - 1, any = 0;
  for (const int corner : corners_of_face(dim, face))
  {
    const auto own =
        std::find(other.vertices.begin(), other.vertices.end(), cell.vertices[corner]) - other.vertices.begin();
    common &= static_cast<int>(own);
    any |= static_cast<int>(own);
  }
  int d = 0;
  while (d + 1 < dim && ((common ^ any) >> d & 1) == 1)
    ++d;
  return 2 * d + (common >> d & 1);
}

bool can_orient_edges(const CoarseMesh &mesh)
{
  // Parallel edges of a cell point the same way. No edge may end up joined to its own reverse.
  const int dim = n_directions(mesh.dimension);
  Numbering<std::pair<int, int>> number;
  boost::disjoint_sets_with_storage<> alike(24 * mesh.cells.size());
  for (const CoarseCell &cell : mesh.cells)
    for (int d = 0; d < dim; ++d)
      for (const int corner : corners_of_face(dim, 2 * d))
      {
        const std::array<int, 8> &v = cell.vertices;
        const int end = corner + (1 << d), forward = number({v[corner], v[end]}),
                  backward = number({v[end], v[corner]});
        alike.union_set(forward, number({v[0], v[1 << d]}));
        alike.union_set(backward, number({v[1 << d], v[0]}));
        if (alike.find_set(forward) == alike.find_set(backward))
          return false;
      }
  return true;
}

Vec3 between_corners(int dim, const std::array<Vec3, 8> &values, const Vec3 &unit)
{
  Vec3 sum{};
  for (int corner = 0; corner < 1 << dim; ++corner)
  {
    double weight = 1;
    for (int d = 0; d < dim; ++d)
      weight *= (corner >> d & 1) == 1 ? unit[d] : 1 - unit[d];
    sum = sum + weight * values[corner];
  }
  return sum;
}

double between_corners(const std::array<double, 8> &values, const Vec3 &unit)
{
  std::array<Vec3, 8> as_vectors{};
  for (int corner = 0; corner < 8; ++corner)
    as_vectors[corner][0] = values[corner];
  return between_corners(3, as_vectors, unit)[0];
}

CellShape simplified(CellShape shape)
{
  std::array<Vec3, 8> corners{};
  for (int corner = 0; corner < 1 << shape.dim; ++corner)
    corners[corner] = corner_of(shape, corner);
  const double tolerance = 1e-13 * (length(shape.nodes.front()) + length(shape.nodes.back()));
  const Grid units = grid(shape.dim, lobatto_points(shape.degree));
  for (int i = 0; i < volume(size_of(units)); ++i)
    if (length(shape.nodes[i] - between_corners(shape.dim, corners, point_of(units, i))) > tolerance)
      return shape;
  return {shape.dim, 1, {corners.begin(), corners.begin() + (1 << shape.dim)}};
}

void add_cell(CoarseMesh &mesh, CoarseCell cell)
{
  for (int corner = 0; corner < 1 << cell.shape.dim; ++corner)
  {
    const std::size_t vertex = cell.vertices[corner];
    mesh.vertices.resize(std::max(mesh.vertices.size(), vertex + 1));
    mesh.vertices[vertex] = corner_of(cell.shape, corner);
  }
  cell.shape = simplified(std::move(cell.shape));
  mesh.cells.push_back(std::move(cell));
}

CoarseCell cell_beyond(const CoarseCell &parent, int face, const std::function<Vec3(const Vec3 &, const Vec3 &)> &shift,
                       const std::function<int(int)> &far_vertex)
{
  const int dim = parent.shape.dim, degree = parent.shape.degree, d = face / 2, side = face % 2;
  CoarseCell cell = parent;
  cell.faces = {};
  cell.marks = {};
  for (const int corner : corners_of_face(dim, face))
  {
    cell.vertices[corner ^ 1 << d] = parent.vertices[corner];
    cell.vertices[corner] = far_vertex(corner);
  }
  const Grid units = grid(dim, lobatto_points(degree));
  const Index3 size = size_of(units);
  for (int i = 0; i < volume(size); ++i)
  {
    Index3 at = unflat(i, size);
    const double share = side == 1 ? units[d][at[d]] : 1 - units[d][at[d]];
    at[d] = side * degree;
    const Vec3 &foot = parent.shape.nodes[flat(at, size)];
    cell.shape.nodes[i] = foot + share * shift(foot, point_of(units, flat(at, size)));
  }
  return cell;
}

Across neighbours(const CoarseMesh &mesh)
{
  const int dim = n_directions(mesh.dimension);
  std::vector<std::tuple<std::array<int, 4>, int, int>> faces;
  for (int face = 0; face < 2 * dim; ++face)
  {
    const std::vector<int> corners = corners_of_face(dim, face);
    for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
    {
      std::array<int, 4> key{-1, -1, -1, -1};
      for (std::size_t i = 0; i < corners.size(); ++i)
        key[i] = mesh.cells[cell].vertices[corners[i]];
      std::sort(key.begin(), key.end());
      faces.emplace_back(key, cell, face);
    }
  }
  std::sort(faces.begin(), faces.end());
  Across across(mesh.cells.size(), {no_cell, no_cell, no_cell, no_cell, no_cell, no_cell});
  for (std::size_t i = 1; i < faces.size(); ++i)
  {
    const auto &[key, cell, face] = faces[i];
    const auto &[other_key, other_cell, other_face] = faces[i - 1];
    if (key == other_key)
    {
      across[cell][face] = other_cell;
      across[other_cell][other_face] = cell;
    }
  }
  return across;
}

void keep_cells(CoarseMesh &mesh, const std::function<bool(const CoarseCell &)> &keep)
{
  std::vector<CoarseCell> all = std::move(mesh.cells);
  mesh.cells.clear();
  mesh.vertices.clear();
  Numbering<int> number;
  for (CoarseCell &cell : all)
    if (keep(cell))
    {
      for (int corner = 0; corner < 1 << cell.shape.dim; ++corner)
        cell.vertices[corner] = number(cell.vertices[corner]);
      add_cell(mesh, std::move(cell));
    }
}

void part_at_corners(CoarseMesh &mesh)
{
  const int dim = n_directions(mesh.dimension);
  const Across across = neighbours(mesh);
  boost::disjoint_sets_with_storage<> joined(8 * mesh.cells.size());
  for (std::size_t c = 0; c < mesh.cells.size(); ++c)
    for (int face = 0; face < 2 * dim; ++face)
      if (const int other = across[c][face]; other != no_cell)
        for (const int corner : corners_of_face(dim, face))
        {
          const std::array<int, 8> &theirs = mesh.cells[other].vertices;
          const auto same = std::find(theirs.begin(), theirs.end(), mesh.cells[c].vertices[corner]) - theirs.begin();
          joined.union_set(8 * c + corner, static_cast<std::size_t>(8 * other + same));
        }
  Numbering<std::size_t> number;
  std::vector<CoarseCell> all = std::exchange(mesh.cells, {});
  mesh.vertices.clear();
  for (std::size_t c = 0; c < all.size(); ++c)
  {
    for (int corner = 0; corner < 1 << dim; ++corner)
      all[c].vertices[corner] = number(joined.find_set(8 * c + corner));
    add_cell(mesh, std::move(all[c]));
  }
}

std::vector<double> jacobians(const CellShape &shape)
{
  std::vector<double> determinants;
  for (const Frame &frame : shape.frames(jacobian_lattice(shape)))
    determinants.push_back(frame.determinant());
  return determinants;
}

bool is_right_handed(const CellShape &shape)
{
  const std::vector<double> determinants = jacobians(shape);
  return std::all_of(determinants.begin(), determinants.end(), [](double value) { return value > 0; });
}

double jacobian_share(const CellShape &shape, const CellShape &reference)
{
  const std::vector<double> values = jacobians(shape);
  const std::vector<Frame> frames = reference.frames(jacobian_lattice(shape));
  double least = unlimited;
  for (std::size_t q = 0; q < values.size(); ++q)
    least = std::min(least, values[q] / frames[q].determinant());
  return least;
}

double volume_of(Dimension dimension, const CellShape &shape)
{
  const Rule &rule = gauss((3 * shape.degree + 1) / 2);
  const std::vector<double> weights = product_weights(shape.dim, rule);
  const std::vector<Frame> frames = shape.frames(grid(shape.dim, rule.points));
  double sum = 0;
  for (std::size_t q = 0; q < frames.size(); ++q)
    sum += weights[q] * frames[q].determinant() *
           (dimension == Dimension::axisymmetric ? 2 * pi * frames[q].position[0] : 1);
  return sum;
}

Volumes volumes_of(const CoarseMesh &mesh)
{
  Volumes volumes;
  for (const CoarseCell &cell : mesh.cells)
    if (cell.region != air_region)
      volumes[label_of(cell)] += volume_of(mesh.dimension, cell.shape);
  return volumes;
}

double volume_error(const Volumes &measured, const Volumes &exact)
{
  double largest = 0;
  for (const auto &[label, size] : exact)
    if (label != air_label)
      largest = std::max(largest, measured.count(label) == 0 ? 1 : std::abs(measured.at(label) / size - 1));
  return largest;
}
} // namespace eddyheat::meshing

#include <eddyheat/mesh/cell_measures.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/constants.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
Grid jacobian_lattice(const CellMapping &shape)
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

Vec3 corner_of(const CellMapping &shape, int corner)
{
  const int n = shape.degree;
  return shape.nodes[flat({n * (corner & 1), n * (corner >> 1 & 1), n * (corner >> 2)}, cube(shape.dim, n + 1))];
}

Vec3 center_of(const CellMapping &shape)
{
  return shape.positions(grid(shape.dim, {0.5}))[0];
}

double angle_between(const Vec3 &a, const Vec3 &b)
{
  return std::atan2(length(cross(a, b)), dot(a, b));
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

Frame face_middle(const CellMapping &shape, int face)
{
  return shape.frames(face_grid(shape.dim, face, {0.5}))[0];
}

double face_size(const CellMapping &shape, int face)
{
  const std::vector<Frame> frames = shape.frames(face_grid(shape.dim, face, gauss(2).points));
  const double sum = sum_over(frames, [face](const Frame &frame) { return length(face_vector(frame, face)); });
  return sum / static_cast<double>(frames.size());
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

std::vector<double> jacobians(const CellMapping &shape)
{
  return mapped(shape.frames(jacobian_lattice(shape)), &Frame::determinant);
}

bool is_right_handed(const CellMapping &shape)
{
  return all_of(jacobians(shape), [](double value) { return value > 0; });
}

double jacobian_share(const CellMapping &shape, const CellMapping &reference)
{
  const std::vector<double> values = jacobians(shape);
  const std::vector<Frame> frames = reference.frames(jacobian_lattice(shape));
  double least = HUGE_VAL;
  for (std::size_t q = 0; q < values.size(); ++q)
    least = std::min(least, values[q] / frames[q].determinant());
  return least;
}

double volume_of(Dimension dimension, const CellMapping &shape)
{
  const Quadrature1D &rule = gauss((3 * shape.degree + 1) / 2);
  const std::vector<double> weights = product_weights(shape.dim, rule);
  const std::vector<Frame> frames = shape.frames(grid(shape.dim, rule.points));
  double sum = 0;
  for (std::size_t q = 0; q < frames.size(); ++q)
    sum += weights[q] * frames[q].determinant() *
           (dimension == Dimension::axisymmetric ? 2 * pi * frames[q].position[0] : 1);
  return sum;
}
} // namespace eddyheat::meshing

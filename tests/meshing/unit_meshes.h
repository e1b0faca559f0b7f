#pragma once

#include <eddyheat/base/constants.h>
#include <eddyheat/mesh/adaptive_mesh.h>

#include <algorithm>
#include <map>
#include <random>

/// Awkward meshes of the unit square or cube, made without the program's own meshing. All cells are in region 0, and
/// each is turned at random.
namespace eddyheat::unit_meshes
{
using Corners = std::array<Vec3, 8>;

enum class Sides
{
  straight,
  curved
};

/// Bends the inside and leaves the boundary where it is.
inline Vec3 bent(int dim, const Vec3 &p)
{
  const double bulge = std::sin(pi * p[0]) * std::sin(pi * p[1]) * (dim == 3 ? std::sin(pi * p[2]) : 1);
  return p + bulge * Vec3{0.08, -0.06, dim == 3 ? 0.04 : 0};
}

inline Vec3 between(int dim, const Corners &corners, const Vec3 &unit)
{
  Vec3 sum{};
  for (int corner = 0; corner < 1 << dim; ++corner)
  {
    double weight = 1;
    for (int d = 0; d < dim; ++d)
      weight *= unflat(corner, {2, 2, 2})[d] == 1 ? unit[d] : 1 - unit[d];
    sum = sum + weight * corners[corner];
  }
  return sum;
}

/// After some quarter turns, and right-handed.
inline Corners turned(int dim, Corners corners, std::mt19937 &random)
{
  const auto swap_axes = [&](int a, int b, bool reverse)
  {
    const Corners before = corners;
    for (int corner = 0; corner < 1 << dim; ++corner)
    {
      Index3 at = unflat(corner, {2, 2, 2});
      std::swap(at[a], at[b]);
      at[a] = reverse ? 1 - at[a] : at[a];
      corners[corner] = before[flat(at, {2, 2, 2})];
    }
  };
  const Vec3 third = dim == 3 ? corners[4] - corners[0] : Vec3{0, 0, 1};
  if (dot(cross(corners[1] - corners[0], corners[2] - corners[0]), third) < 0)
    swap_axes(0, 1, false);
  for (auto turns = random() % 8; turns > 0; --turns)
  {
    const int a = static_cast<int>(random() % dim);
    swap_axes(a, (a + 1) % dim, true);
  }
  return corners;
}

inline CoarseMesh from_corners(Dimension dimension, const std::vector<Corners> &cells, Sides sides)
{
  const int dim = n_directions(dimension), degree = sides == Sides::curved ? CellMapping::curved_degree : 1;
  CoarseMesh mesh;
  mesh.dimension = dimension;
  std::map<std::array<long, 3>, int> numbers;
  std::mt19937 random(1);
  for (const Corners &given : cells)
  {
    const Corners corners = turned(dim, given, random);
    const auto place = [&](const Vec3 &p) { return sides == Sides::curved ? bent(dim, p) : p; };
    CoarseCell &cell = mesh.cells.emplace_back();
    cell.region = 0;
    for (int corner = 0; corner < 1 << dim; ++corner)
    {
      const Vec3 scaled = 720720 * corners[corner];
      const auto [entry, is_new] = numbers.emplace(
          std::array{std::lround(scaled[0]), std::lround(scaled[1]), std::lround(scaled[2])}, numbers.size());
      if (is_new)
        mesh.vertices.push_back(place(corners[corner]));
      cell.vertices[corner] = entry->second;
    }
    const Grid nodes = grid(dim, lobatto_points(degree));
    cell.shape = {dim, degree, {}};
    for (int i = 0; i < volume(size_of(nodes)); ++i)
      cell.shape.nodes.push_back(place(between(dim, corners, point_of(nodes, i))));
    for (int face = 0; face < 2 * dim; ++face)
    {
      Vec3 unit{0.5, 0.5, 0.5};
      unit[face / 2] = face % 2;
      const Vec3 middle = between(dim, corners, unit);
      if (dimension == Dimension::axisymmetric && middle[0] < 1e-9)
        cell.faces[face] = FaceKind::axis;
      else if (std::any_of(middle.begin(), middle.begin() + dim, [](double x) { return x < 1e-9 || x > 1 - 1e-9; }))
        cell.faces[face] = FaceKind::flux_parallel;
    }
  }
  return mesh;
}

/// n cells in each direction.
inline CoarseMesh boxes(Dimension dimension, int n, Sides sides)
{
  const int dim = n_directions(dimension);
  std::vector<Corners> cells(volume(cube(dim, n)));
  for (int c = 0; c < volume(cube(dim, n)); ++c)
    for (int corner = 0; corner < 1 << dim; ++corner)
      for (int d = 0; d < dim; ++d)
        cells[c][corner][d] = 1.0 * (unflat(c, cube(dim, n))[d] + unflat(corner, {2, 2, 2})[d]) / n;
  return from_corners(dimension, cells, sides);
}

/// Two triangles or six tetrahedra, each split into a cell for each of its vertices.
inline CoarseMesh split_simplices(Dimension dimension, Sides sides)
{
  const int dim = n_directions(dimension);
  std::vector<Corners> cells;
  Index3 path{0, 1, 2};
  do
  {
    std::vector<Vec3> simplex(dim + 1, Vec3{});
    for (int k = 1; k <= dim; ++k)
    {
      simplex[k] = simplex[k - 1];
      simplex[k][path[k - 1]] = 1;
    }
    for (int vertex = 0; vertex <= dim; ++vertex)
    {
      Corners &corners = cells.emplace_back();
      for (int corner = 0; corner < 1 << dim; ++corner)
      {
        const Index3 at = unflat(corner, {2, 2, 2});
        Vec3 sum = simplex[vertex];
        for (int d = 0; d < dim; ++d)
          sum = sum + at[d] * simplex[(vertex + 1 + d) % (dim + 1)];
        corners[corner] = 1.0 / (1 + at[0] + at[1] + at[2]) * sum;
      }
    }
  } while (std::next_permutation(path.begin(), path.begin() + dim));
  return from_corners(dimension, cells, sides);
}

/// Marks about that share of the cells, the same ones on any number of ranks.
inline std::vector<Mark> random_marks(const AdaptiveMesh &mesh, double share, Mark mark, int seed)
{
  std::vector<Mark> marks;
  for (int c = 0; c < mesh.n_cells(); ++c)
  {
    const Cell &cell = mesh.cell(c);
    const int place = static_cast<int>(dot(cell.corner, {1 << 8, 1 << 16, 1 << 24}));
    std::seed_seq name{seed, cell.coarse, cell.level, place};
    std::array<std::uint32_t, 1> draw{};
    name.generate(draw.begin(), draw.end());
    marks.push_back(draw[0] % 1000 < 1000 * share ? mark : Mark::keep);
  }
  return marks;
}

inline void refine(AdaptiveMesh &mesh, double share = 1, int seed = 0)
{
  mesh.adapt(random_marks(mesh, share, Mark::refine, seed));
}

inline Vec3 position(const AdaptiveMesh &mesh, int cell, const Vec3 &unit)
{
  return mesh.shape(cell).positions(grid_of_one(unit))[0];
}
} // namespace eddyheat::unit_meshes

#include "mesh_validity.h"

#include <eddyheat/base/constants.h>

#include <algorithm>
#include <map>
#include <set>

namespace eddyheat::mesh_validity
{
namespace
{
struct FaceView
{
  std::vector<Vec3> points;
  FaceKind kind;
};

bool same_points(const std::vector<Vec3> &a, const std::vector<Vec3> &b)
{
  const double tolerance = 1e-10 * (length(a.front()) + length(a.back()));
  const auto is_in_b = [&](const Vec3 &p)
  { return std::any_of(b.begin(), b.end(), [&](const Vec3 &q) { return length(p - q) <= tolerance; }); };
  return std::all_of(a.begin(), a.end(), is_in_b);
}

testing::AssertionResult conforms(const CoarseMesh &mesh)
{
  const int dim = n_directions(mesh.dimension);
  std::map<std::set<int>, std::vector<FaceView>> faces;
  for (const CoarseCell &cell : mesh.cells)
    for (int face = 0; face < 2 * dim; ++face)
    {
      std::set<int> key;
      for (int corner = 0; corner < 1 << dim; ++corner)
        if ((corner >> face / 2 & 1) == face % 2)
          key.insert(cell.vertices[corner]);
      Grid points = grid(dim, {0.1, 0.5, 0.9});
      points[face / 2] = {1.0 * (face % 2)};
      faces[key].push_back({cell.shape.positions(points), cell.faces[face]});
    }
  for (const auto &[key, views] : faces)
  {
    for (const FaceView &view : views)
      if (views.size() != (view.kind == FaceKind::inner ? 2 : 1))
        return testing::AssertionFailure() << "a face's kind does not fit its " << views.size() << " cells";
    if (!same_points(views.front().points, views.back().points))
      return testing::AssertionFailure() << "two cells disagree on their common face";
  }
  return testing::AssertionSuccess();
}

bool is_orientable(const CoarseMesh &mesh)
{
  using Arrow = std::pair<int, int>;
  const int dim = n_directions(mesh.dimension);
  std::map<Arrow, Arrow> parent;
  const auto root = [&](Arrow arrow)
  {
    const Arrow start = arrow;
    while (parent.emplace(arrow, arrow).first->second != arrow)
      arrow = parent[arrow];
    return parent[start] = arrow;
  };
  for (const CoarseCell &cell : mesh.cells)
    for (int d = 0; d < dim; ++d)
      for (int corner = 1; corner < 1 << dim; ++corner)
        if ((corner >> d & 1) == 0)
          for (const int flip : {0, 1 << d})
          {
            const Arrow leader = root({cell.vertices[flip], cell.vertices[flip ^ 1 << d]});
            parent[root({cell.vertices[corner ^ flip], cell.vertices[corner ^ flip ^ 1 << d]})] = leader;
          }
  return std::none_of(parent.begin(), parent.end(),
                      [&](const auto &entry) {
                        return root(entry.first) == root({entry.first.second, entry.first.first});
                      });
}
} // namespace

testing::AssertionResult is_sound(const CoarseMesh &mesh)
{
  const int dim = n_directions(mesh.dimension);
  std::set<int> used;
  for (const CoarseCell &cell : mesh.cells)
  {
    for (const Frame &frame : cell.shape.frames(grid(dim, even_points(cell.shape.degree + 3))))
      if (!(frame.determinant() > 0))
        return testing::AssertionFailure() << "a Jacobian is not positive";
    const std::vector<Vec3> corners = cell.shape.positions(grid(dim, {0, 1}));
    for (int corner = 0; corner < 1 << dim; ++corner)
    {
      used.insert(cell.vertices[corner]);
      if (length(corners[corner] - mesh.vertices.at(cell.vertices[corner])) >
          1e-10 * (length(corners.front()) + length(corners.back())))
        return testing::AssertionFailure() << "a shape misses its vertex";
    }
  }
  if (used.size() != mesh.vertices.size())
    return testing::AssertionFailure() << "a vertex is unused";
  if (!is_orientable(mesh))
    return testing::AssertionFailure() << "the edges cannot be oriented";
  return conforms(mesh);
}

double region_volume(const CoarseMesh &mesh, int region)
{
  const int dim = n_directions(mesh.dimension);
  const std::vector<double> weights = product_weights(dim, gauss(6));
  double sum = 0;
  for (const CoarseCell &cell : mesh.cells)
    if (cell.region == region)
    {
      const std::vector<Frame> frames = cell.shape.frames(grid(dim, gauss(6).points));
      for (std::size_t q = 0; q < frames.size(); ++q)
        sum += weights[q] * frames[q].determinant() *
               (mesh.dimension == Dimension::axisymmetric ? 2 * pi * frames[q].position[0] : 1);
    }
  return sum;
}

double thickness_at(const CoarseMesh &mesh, const Vec3 &point)
{
  for (const CoarseCell &cell : mesh.cells)
    if (const std::optional<Vec3> unit = cell.shape.find(point, 1e-9))
    {
      const auto [u, v, w] = cell.shape.frames(grid_of_one(*unit))[0].gradients();
      return 1 / std::max({length(u), length(v), cell.shape.dim == 3 ? length(w) : 0});
    }
  return 0;
}

std::array<Vec3, 2> extent(const CoarseMesh &mesh)
{
  std::array<Vec3, 2> box{mesh.vertices[0], mesh.vertices[0]};
  for (const Vec3 &vertex : mesh.vertices)
    for (int d = 0; d < 3; ++d)
    {
      box[0][d] = std::min(box[0][d], vertex[d]);
      box[1][d] = std::max(box[1][d], vertex[d]);
    }
  return box;
}
} // namespace eddyheat::mesh_validity

#include <eddyheat/coils/potential_flow.h>

#include <eddyheat/geometry/failures.h>
#include <eddyheat/linalg/direct/sparse_ldlt.h>

#include <numeric>

namespace eddyheat::meshing
{
namespace
{
/// A positive definite system, given as a sum of small dense blocks.
class System
{
public:
  explicit System(std::size_t n) : source(n) {}

  void add(const std::vector<int> &unknowns, std::vector<double> lower)
  {
    boost::push_back(blocks.unknowns, unknowns);
    blocks.starts.push_back(static_cast<int>(blocks.unknowns.size()));
    values.push_back(std::move(lower));
  }

  std::vector<double> solve() const
  {
    std::vector<double> x = source;
    if (x.empty())
      return x;
    SparseLdlt<double> factors(static_cast<int>(x.size()), blocks);
    for (int block = 0; block < blocks.count(); ++block)
      factors.set(block, values[block].data());
    if (!factors.factorise())
      throw MeshingFailure("the path of a coil's current could not be found");
    factors.solve(x);
    return x;
  }

  std::vector<double> source;

private:
  Blocks blocks;
  std::vector<std::vector<double>> values;
};

std::array<std::array<double, 8>, 8> stiffness_of(const CellMapping &shape)
{
  const Grid units = grid(3, gauss(2).points);
  const std::vector<Frame> frames = shape.frames(units);
  std::array<std::array<double, 8>, 8> matrix{};
  for (int q = 0; q < 8; ++q)
  {
    std::array<Vec3, 8> gradients{};
    for (int i = 0; i < 8; ++i)
    {
      std::array<double, 8> hat{};
      hat[i] = 1;
      gradients[i] = gradient_of(hat, frames[q], point_of(units, q));
      for (int j = 0; j <= i; ++j)
        matrix[j][i] = matrix[i][j] += frames[q].determinant() * dot(gradients[i], gradients[j]) / 8;
    }
  }
  return matrix;
}

/// Between the middle of a cell and that of its face.
double resistance_of(const CellMapping &shape, int face)
{
  const Frame middle = face_middle(shape, face);
  return length(middle.tangents[face / 2]) / length(face_vector(middle, face)) / 2;
}
} // namespace

Vec3 gradient_of(const std::array<double, 8> &values, const Frame &frame, const Vec3 &unit)
{
  const std::array<Vec3, 3> gradients = frame.gradients();
  Vec3 sum{};
  for (int d = 0; d < 3; ++d)
    for (int corner = 0; corner < 8; ++corner)
    {
      double weight = (corner >> d & 1) == 1 ? 1 : -1;
      for (const int e : {(d + 1) % 3, (d + 2) % 3})
        weight *= (corner >> e & 1) == 1 ? unit[e] : 1 - unit[e];
      sum = sum + weight * values[corner] * gradients[d];
    }
  return sum;
}

CornerValues harmonic(const CoarseMesh &mesh, const std::vector<int> &cells, CornerValues values,
                      const std::map<int, double> &fixed, const std::map<int, double> &loads)
{
  std::map<int, int> unknown_of;
  for (std::size_t i = 0; i < cells.size(); ++i)
    for (int corner = 0; corner < 8; ++corner)
      if (const int vertex = mesh.cells[cells[i]].vertices[corner]; fixed.count(vertex) > 0)
        values[i][corner] += fixed.at(vertex);
      else
        unknown_of.emplace(vertex, unknown_of.size());

  System system(unknown_of.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
  {
    const CoarseCell &cell = mesh.cells[cells[i]];
    const auto matrix = stiffness_of(cell.shape);
    std::vector<int> corners, unknowns;
    std::vector<double> lower;
    for (int corner = 0; corner < 8; ++corner)
      if (fixed.count(cell.vertices[corner]) == 0)
      {
        corners.push_back(corner);
        unknowns.push_back(unknown_of[cell.vertices[corner]]);
        for (const int other : corners)
          lower.push_back(matrix[corner][other]);
        system.source[unknowns.back()] -=
            std::inner_product(values[i].begin(), values[i].end(), matrix[corner].begin(), 0.0);
      }
    if (!unknowns.empty())
      system.add(unknowns, lower);
  }

  for (const auto &[vertex, load] : loads)
    if (const auto unknown = unknown_of.find(vertex); unknown != unknown_of.end())
      system.source[unknown->second] += load;

  const std::vector<double> added = system.solve();
  for (std::size_t i = 0; i < cells.size(); ++i)
    for (int corner = 0; corner < 8; ++corner)
      if (const auto unknown = unknown_of.find(mesh.cells[cells[i]].vertices[corner]); unknown != unknown_of.end())
        values[i][corner] += added[unknown->second];
  return values;
}

void conserve(const CoarseMesh &mesh, const FaceNeighbours &across, const std::vector<int> &cells,
              const std::function<bool(const CellFace &)> &open, Outflows &out)
{
  struct Link
  {
    int from, face, to, its_face; ///< `to` is negative beyond an open face
    double conductance;
  };
  std::map<int, int> position;
  for (const int c : cells)
    position.emplace(c, position.size());
  std::vector<Link> links;
  for (int i = 0; i < static_cast<int>(cells.size()); ++i)
    for (int face = 0; face < 6; ++face)
    {
      const CoarseCell &cell = mesh.cells[cells[i]];
      const auto other = position.find(across[cells[i]][face]);
      if (other == position.end() && open({cells[i], face}))
        links.push_back({i, face, -1, 0, 1 / resistance_of(cell.shape, face)});
      if (other == position.end() || other->second < i)
        continue;
      const CoarseCell &next = mesh.cells[other->first];
      const int its_face = facing(cell, face, next);
      links.push_back({i, face, other->second, its_face,
                       1 / (resistance_of(cell.shape, face) + resistance_of(next.shape, its_face))});
      out[i][face] = (out[i][face] - out[other->second][its_face]) / 2;
      out[other->second][its_face] = -out[i][face];
    }

  System system(cells.size());
  for (const Link &link : links)
    if (link.to < 0)
      system.add({link.from}, {link.conductance});
    else
      system.add({link.from, link.to}, {link.conductance, -link.conductance, link.conductance});
  // This leak fixes the level, and carries nothing.
  if (none_of(links, [](const Link &link) { return link.to < 0; }))
    system.add({0}, {1 / resistance_of(mesh.cells[cells[0]].shape, 0)});
  for (std::size_t i = 0; i < cells.size(); ++i)
    system.source[i] = -std::accumulate(out[i].begin(), out[i].end(), 0.0);

  const std::vector<double> pressure = system.solve();
  for (const Link &link : links)
  {
    out[link.from][link.face] += link.conductance * (pressure[link.from] - (link.to < 0 ? 0 : pressure[link.to]));
    if (link.to >= 0)
      out[link.to][link.its_face] = -out[link.from][link.face];
  }
}

} // namespace eddyheat::meshing

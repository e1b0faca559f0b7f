#include <eddyheat/mesh/edge_orientation.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/mesh/cell_measures.h>
#include <eddyheat/mesh/connectivity.h>

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>

namespace eddyheat::meshing
{
bool has_consistent_edges(const CoarseMesh &mesh)
{
  const int dim = n_directions(mesh.dimension);
  std::vector<std::pair<int, int>> edges;
  for (const CoarseCell &cell : mesh.cells)
    for (int corner = 0; corner < 1 << dim; ++corner)
      for (int d = 0; d < dim; ++d)
        if ((corner >> d & 1) == 0)
          edges.emplace_back(cell.vertices[corner], cell.vertices[corner + (1 << d)]);
  boost::sort(edges);
  return none_of(edges, [&](auto edge) { return boost::binary_search(edges, std::pair(edge.second, edge.first)); });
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

CoarseCell rotated(const CoarseCell &cell, const std::vector<unsigned int> &vertices)
{
  const int dim = cell.shape.dim, degree = cell.shape.degree;
  const auto old_corner = [&](int corner) -> int
  { return index_in(cell.vertices, static_cast<int>(vertices[corner])); };
  const Index3 origin = unflat(old_corner(0), {2, 2, 2});
  CoarseCell result = cell;
  std::copy(vertices.begin(), vertices.end(), result.vertices.begin());
  Index3 old_axis{0, 1, 2};
  for (int d = 0; d < dim; ++d)
  {
    old_axis[d] = (old_corner(0) ^ old_corner(1 << d)) / 2;
    for (int side = 0; side < 2; ++side)
    {
      const int face = 2 * d + side, old_face = 2 * old_axis[d] + (side ^ origin[old_axis[d]]);
      result.faces[face] = cell.faces[old_face];
      result.marks[face] = cell.marks[old_face];
      for (const auto flows : {&CoarseCell::returns, &CoarseCell::ends})
        for (std::size_t k = 0; k < (cell.*flows).size(); ++k)
          (result.*flows)[k].out[face] = (cell.*flows)[k].out[old_face];
    }
  }
  for (FaceMark &mark : result.marks)
  {
    const FaceMark before = mark;
    for (int other = 0; other < 2 * dim; ++other)
      mark.edge_angles[other] = before.edge_angles[2 * old_axis[other / 2] + (other % 2 ^ origin[old_axis[other / 2]])];
  }
  for (int corner = 0; corner < 1 << dim; ++corner)
    result.potential[corner] = cell.potential[old_corner(corner)];
  const Index3 size = cube(dim, degree + 1);
  for (int i = 0; i < volume(size); ++i)
  {
    const Index3 at = unflat(i, size);
    Index3 from{};
    for (int d = 0; d < dim; ++d)
      from[old_axis[d]] = origin[old_axis[d]] == 0 ? at[d] : degree - at[d];
    result.shape.nodes[i] = cell.shape.nodes[flat(from, size)];
  }
  return result;
}
} // namespace eddyheat::meshing

#include <eddyheat/mesh/connectivity.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/mesh/cell_measures.h>

#include <set>
#include <tuple>

namespace eddyheat::meshing
{
FaceNeighbours neighbours(const CoarseMesh &mesh)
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
      boost::sort(key);
      faces.emplace_back(key, cell, face);
    }
  }
  boost::sort(faces);
  FaceNeighbours across(mesh.cells.size(), {no_cell, no_cell, no_cell, no_cell, no_cell, no_cell});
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

int facing(const CoarseCell &cell, int face, const CoarseCell &other)
{
  const int dim = cell.shape.dim;
  int common = (1 << dim) - 1, any = 0;
  for (const int corner : corners_of_face(dim, face))
  {
    const int own = index_in(other.vertices, cell.vertices[corner]);
    common &= own;
    any |= own;
  }
  int d = 0;
  while (d + 1 < dim && ((common ^ any) >> d & 1) == 1)
    ++d;
  return 2 * d + (common >> d & 1);
}

std::vector<int> reached_from(std::vector<int> cells, const FaceNeighbours &across,
                              const std::function<bool(int)> &accepts)
{
  std::vector<bool> is_reached(across.size());
  const auto is_known = [&](int cell)
  {
    const bool before = is_reached[cell];
    is_reached[cell] = true;
    return before;
  };
  boost::remove_erase_if(cells, is_known);
  for (std::size_t i = 0; i < cells.size(); ++i)
    for (const int next : across[cells[i]])
      if (next != no_cell && accepts(next) && !is_known(next))
        cells.push_back(next);
  return cells;
}

std::vector<int> with_cavities(std::vector<int> cells, const FaceNeighbours &across)
{
  const std::set<int> own(cells.begin(), cells.end());
  std::vector<int> outer;
  for (int c = 0; c < static_cast<int>(across.size()); ++c)
    if (own.count(c) == 0 && contains(across[c], no_cell))
      outer.push_back(c);
  outer = reached_from(outer, across, [&](int c) { return own.count(c) == 0; });
  boost::sort(outer);
  return reached_from(std::move(cells), across, [&](int c) { return !boost::binary_search(outer, c); });
}

void CornerSets::join_across(const CoarseMesh &mesh, int cell, int face, int other)
{
  const std::array<int, 8> &vertices = mesh.cells[other].vertices;
  for (const int corner : corners_of_face(n_directions(mesh.dimension), face))
    sets.union_set(root(cell, corner), root(other, index_in(vertices, mesh.cells[cell].vertices[corner])));
}
} // namespace eddyheat::meshing

#include <eddyheat/mesh/connectivity.h>

#include <eddyheat/mesh/cell_measures.h>

#include <algorithm>
#include <numeric>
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
      std::sort(key.begin(), key.end());
      faces.emplace_back(key, cell, face);
    }
  }
  std::sort(faces.begin(), faces.end());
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
  cells.erase(std::remove_if(cells.begin(), cells.end(), is_known), cells.end());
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
    if (own.count(c) == 0 && std::count(across[c].begin(), across[c].end(), no_cell) > 0)
      outer.push_back(c);
  outer = reached_from(outer, across, [&](int c) { return own.count(c) == 0; });
  std::sort(outer.begin(), outer.end());
  return reached_from(std::move(cells), across,
                      [&](int c) { return !std::binary_search(outer.begin(), outer.end(), c); });
}

CornerSets::CornerSets(std::size_t n_cells) : parent(8 * n_cells)
{
  std::iota(parent.begin(), parent.end(), 0);
}

void CornerSets::join_across(const CoarseMesh &mesh, int cell, int face, int other)
{
  const std::array<int, 8> &vertices = mesh.cells[other].vertices;
  for (const int corner : corners_of_face(n_directions(mesh.dimension), face))
  {
    const auto same = std::find(vertices.begin(), vertices.end(), mesh.cells[cell].vertices[corner]);
    const int leader = root(other, static_cast<int>(same - vertices.begin()));
    parent[root(cell, corner)] = leader;
  }
}

int CornerSets::root(int cell, int corner)
{
  int i = 8 * cell + corner;
  while (parent[i] != i)
    i = parent[i] = parent[parent[i]];
  return i;
}
} // namespace eddyheat::meshing

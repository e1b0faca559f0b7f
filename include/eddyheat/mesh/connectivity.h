#pragma once

#include <eddyheat/mesh/coarse_mesh.h>

#include <boost/pending/disjoint_sets.hpp>

#include <cstddef>
#include <functional>
#include <map>

/// The face connectivity of a CoarseMesh.
namespace eddyheat::meshing
{
constexpr int no_cell = -1;

/// A cell and one of its faces.
using CellFace = std::pair<int, int>;

/// For each cell and face the cell on the other side, or no_cell.
using FaceNeighbours = std::vector<std::array<int, 6>>;
FaceNeighbours neighbours(const CoarseMesh &mesh);

/// Which face of `other` the face of `cell` is.
int facing(const CoarseCell &cell, int face, const CoarseCell &other);

/// The cells that can be reached from some by crossing faces into cells that it `accepts`.
std::vector<int> reached_from(std::vector<int> cells, const FaceNeighbours &across,
                              const std::function<bool(int)> &accepts);

/// The cells, and after them those of the cavities that they enclose.
std::vector<int> with_cavities(std::vector<int> cells, const FaceNeighbours &across);

/// Disjoint sets (union-find) of cell corners that are one point because their cells are face-connected round it.
class CornerSets
{
public:
  /// At first each corner is alone.
  explicit CornerSets(std::size_t n_cells) : sets(8 * n_cells) {}

  void join_across(const CoarseMesh &mesh, int cell, int face, int other);

  /// The same number for all corners of a set.
  int root(int cell, int corner) { return static_cast<int>(sets.find_set(8 * cell + corner)); }

private:
  boost::disjoint_sets_with_storage<> sets; ///< by 8 cell + corner
};

/// Numbers distinct keys consecutively, from `first` on.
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
} // namespace eddyheat::meshing

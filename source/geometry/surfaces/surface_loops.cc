#include <eddyheat/geometry/surfaces/surface_loops.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
/// The corners of a face, anticlockwise.
constexpr std::array<int, 5> round_face{0, 1, 3, 2, 0};

std::pair<int, int> edge_of(const SurfaceFace &face, int side)
{
  return std::minmax(face.corners[round_face[side]], face.corners[round_face[side + 1]]);
}

/// The tree-cotree decomposition: a tree through the corners, and one through the faces across other edges. Each edge
/// that is in neither closes a loop. All terminals together count as one more face.
class LoopFinder
{
public:
  explicit LoopFinder(SurfaceTopology &topology)
      : topology(topology), faces(topology.faces), edges(edges_of(faces)), is_reached(faces.size())
  {
    grow_corner_tree();
    for (const auto &[edge, at] : edges)
      if (at.size() == 1)
        reach(at[0], edge);
    grow_face_tree(0);
    for (int root = 0; root < static_cast<int>(faces.size()); ++root)
      if (!is_reached[root])
      {
        reach(root, no_edge);
        grow_face_tree(tree.size() - 1);
      }
  }

  void add_loops()
  {
    for (const auto &[edge, at] : edges)
      if (taken.count(edge) == 0)
        add_loop(edge);
  }

private:
  using Key = std::pair<int, int>;
  static constexpr Key no_edge{-1, -1};

  void grow_corner_tree()
  {
    std::map<int, std::vector<int>> next;
    for (const auto &[edge, at] : edges)
    {
      next[edge.first].push_back(edge.second);
      next[edge.second].push_back(edge.first);
    }
    std::set<int> seen;
    for (const auto &[root, others] : next)
      if (seen.insert(root).second)
      {
        topology.anchors.push_back(root);
        std::vector<int> queue{root};
        for (std::size_t k = 0; k < queue.size(); ++k)
          for (const int other : next.at(queue[k]))
            if (seen.insert(other).second)
            {
              taken.insert(std::minmax(queue[k], other));
              queue.push_back(other);
            }
      }
  }

  void reach(int face, const Key &across)
  {
    if (is_reached[face] || (across != no_edge && !taken.insert(across).second))
      return;
    is_reached[face] = true;
    tree.emplace_back(face, across);
  }

  void grow_face_tree(std::size_t from)
  {
    for (; from < tree.size(); ++from)
      for (int side = 0; side < 4; ++side)
      {
        const Key edge = edge_of(faces[tree[from].first], side);
        for (const int other : edges.at(edge))
          reach(other, edge);
      }
  }

  /// ψ rises by 1 along that edge. From the leaves inwards, each face's edge in the tree makes the sum round it zero.
  void add_loop(const Key &edge)
  {
    std::map<Key, double> rises{{edge, 1}};
    for (auto link = tree.rbegin(); link != tree.rend(); ++link)
    {
      SurfaceFace &face = faces[link->first];
      const auto sense = [&](int side)
      { return face.corners[round_face[side]] < face.corners[round_face[side + 1]] ? 1 : -1; };
      const auto rise = [&](int side)
      {
        const auto found = rises.find(edge_of(face, side));
        return found == rises.end() ? 0 : sense(side) * found->second;
      };
      const double sum = rise(0) + rise(1) + rise(2) + rise(3);
      for (int side = 0; side < 4 && sum != 0; ++side)
        if (edge_of(face, side) == link->second)
          rises[link->second] = -sense(side) * sum;
      if (const std::array<double, 4> values{0, rise(0), -rise(3), rise(0) + rise(1)};
          values != std::array<double, 4>{})
        face.loops.emplace_back(topology.n_loops, values);
    }
    ++topology.n_loops;
  }

  SurfaceTopology &topology;
  std::vector<SurfaceFace> &faces;
  SurfaceEdges edges;
  std::set<Key> taken;
  std::vector<bool> is_reached;
  std::vector<std::pair<int, Key>>
      tree; ///< each face after the one that it was reached from, and the edge between them
};
} // namespace

SurfaceEdges edges_of(const std::vector<SurfaceFace> &faces)
{
  SurfaceEdges edges;
  for (std::size_t f = 0; f < faces.size(); ++f)
    for (int side = 0; side < 4; ++side)
      edges[edge_of(faces[f], side)].push_back(static_cast<int>(f));
  return edges;
}

void find_surface_loops(SurfaceTopology &topology)
{
  LoopFinder(topology).add_loops();
}
} // namespace eddyheat::meshing

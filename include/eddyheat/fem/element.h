#pragma once

#include <eddyheat/base/tensor_product.h>

namespace eddyheat
{
/// The reference element: a cell's degrees of freedom, on the lattice of its Gauss-Lobatto nodes.
///
/// A Lagrange element has the value at each node. A Nédélec element has the line integral along each edge of the
/// lattice, those along x first. Its gradient and curl are therefore plain differences at any degree, and two nodes
/// name an unknown on any mesh, however its cells are turned.
struct Element
{
  struct Unknown
  {
    Index3 at;
    int direction; ///< of the edge that starts there, or -1 for the node itself
    int from, to;  ///< the same as flat indices of nodes
  };

  static Element lagrange(int dim, int degree) { return {dim, degree, {-1}}; }
  static Element nedelec(int degree) { return {3, degree, {0, 1, 2}}; }

  int dim, degree;
  std::vector<int> directions; ///< of each block of unknowns
  std::vector<Unknown> unknowns;

  int size() const { return static_cast<int>(unknowns.size()); }
  const std::vector<double> &nodes() const { return lobatto_points(degree); }

  /// Of a Nédélec element: the unknown on the edge that starts at a node.
  int edge(int direction, const Index3 &at) const;

  /// Those that make up the trace, or the tangential trace, on a face.
  std::vector<int> on_face(int face) const;

  /// The functions of one block at some points. They are of one degree less in the directions that `intervals` marks.
  TensorProduct basis(const Grid &points, const std::array<bool, 3> &intervals, bool lumped = false) const;

  /// The nodes' functions along a line, or for lumped matrices those of their dual cells.
  ShapeTable line_values(const std::vector<double> &points, bool lumped) const
  {
    return lumped ? dual_cell_values(nodes(), points) : lagrange_values(nodes(), points);
  }

private:
  Element(int dim, int degree, std::vector<int> directions);
};
} // namespace eddyheat

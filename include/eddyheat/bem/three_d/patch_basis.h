#pragma once

#include <eddyheat/base/polynomials.h>
#include <eddyheat/bem/three_d/patch.h>
#include <eddyheat/linalg/lanes.h>

namespace eddyheat::bem
{
/// A patch's geometry and shape functions at quadrature points, with the weights, in SIMD groups of eight.
struct PatchPoints
{
  /// A function's K dS is the sum of `current[d]` times its slope along direction d, and n × K dS that of `turned[d]`.
  struct Group
  {
    Lanes place[3]; ///< from the `centre`
    Lanes current[2][3], turned[2][3];
  };

  Vec3 centre{};
  std::vector<Group> groups;     ///< the last is filled up with nodes of no weight
  std::vector<LaneBlock> slopes; ///< for each node and direction, those of all functions
};

/// Shape functions for divergence-free currents K = n × grad ψ: ψ is a non-constant product of Legendre polynomials.
class PatchBasis
{
public:
  explicit PatchBasis(int degree);

  int degree() const { return highest; }
  int size() const { return (highest + 1) * (highest + 1) - 1; }

  /// Of a function's polynomial along a direction.
  int order(int function, int direction) const
  {
    return direction == 0 ? (function + 1) % (highest + 1) : (function + 1) / (highest + 1);
  }

  /// The slopes of each ψ along u and v.
  std::vector<std::array<double, 2>> slopes(double u, double v) const;

  /// Each function's K.
  std::vector<Vec3> currents(const Patch &patch, double u, double v) const;

  /// A row for each function: its share in each Lagrange polynomial of a Gauss-Lobatto lattice of no higher degree.
  ShapeTable shares_in_lattice(int lattice_degree) const;

  void sample(const Patch &patch, const std::vector<Node> &nodes, const Vec3 &centre, PatchPoints &points) const;

private:
  /// The value and the slope.
  std::array<double, 2> polynomial(int of_order, double x) const;

  int highest;
  std::vector<std::vector<double>> powers; ///< of x - 1/2 in each polynomial
  std::vector<LaneBlock> factors;          ///< the same for each eight functions, direction and power
};
} // namespace eddyheat::bem

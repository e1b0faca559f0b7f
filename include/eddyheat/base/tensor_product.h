#pragma once

#include <eddyheat/base/polynomials.h>
#include <eddyheat/base/vec3.h>

namespace eddyheat
{
/// A position in a lattice, or a lattice's size. The first direction runs fastest; a plane lattice has one layer.
using Index3 = std::array<int, 3>;

inline int volume(const Index3 &size)
{
  return size[0] * size[1] * size[2];
}
inline Index3 cube(int dim, int n)
{
  return {n, n, dim == 3 ? n : 1};
}
inline int flat(const Index3 &at, const Index3 &size)
{
  return at[0] + size[0] * (at[1] + size[1] * at[2]);
}
inline Index3 unflat(int i, const Index3 &size)
{
  return {i % size[0], i / size[0] % size[1], i / size[0] / size[1]};
}

/// Points of the unit square or cube: all combinations of a list for each direction. In 2D the third list is {0}.
using Grid = std::array<std::vector<double>, 3>;

inline Grid grid(int dim, const std::vector<double> &points)
{
  return {points, points, dim == 3 ? points : std::vector<double>{0}};
}
inline Grid grid_of_one(const Vec3 &unit)
{
  return {{{unit[0]}, {unit[1]}, {unit[2]}}};
}
Index3 size_of(const Grid &points);
Vec3 point_of(const Grid &points, int i);

/// The weights of the tensor product of a rule with itself.
std::vector<double> product_weights(int dim, const Quadrature1D &rule);

/// The Kronecker product of one ShapeTable for each direction, applied by sum factorisation to double or Complex
/// values.
class TensorProduct
{
public:
  TensorProduct() = default;

  /// In 2D the third table is not used.
  TensorProduct(int dim, std::array<ShapeTable, 3> tables);

  int n_functions() const { return columns; }
  int n_points() const { return rows; }

  /// From coefficients to values at the points.
  template <class Number>
  void evaluate(const Number *coefficients, Number *values) const;

  /// The transpose: adds to each coefficient the sum of the values times its function.
  template <class Number>
  void integrate(const Number *values, Number *coefficients) const;

  template <class Number>
  std::vector<Number> operator()(const std::vector<Number> &coefficients) const
  {
    std::vector<Number> values(rows);
    evaluate(coefficients.data(), values.data());
    return values;
  }

private:
  int dim = 0, rows = 0, columns = 0, largest = 0;
  std::array<ShapeTable, 3> forward, backward;
};

/// The Lagrange basis on the lattice of `nodes` at `points`, or its derivative in direction `derivative`.
TensorProduct lagrange_basis(int dim, const std::vector<double> &nodes, const Grid &points, int derivative = -1);
} // namespace eddyheat

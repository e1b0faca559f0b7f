#pragma once

#include <eddyheat/base/vec3.h>

#include <cstddef>
#include <vector>

namespace eddyheat
{
/// A quadrature rule on [0, 1].
struct Quadrature1D
{
  std::vector<double> points, weights;
};

/// Exact up to degree 2n - 1.
const Quadrature1D &gauss(int n);

/// The Gauss rule of n points on each interval between successive `breaks`.
Quadrature1D piecewise_gauss(int n, const std::vector<double> &breaks);

/// The degree + 1 Gauss-Lobatto points on [0, 1]: the nodes of every element and every curved cell.
const std::vector<double> &lobatto_points(int degree);

/// degree + 1 evenly spaced points on [0, 1].
std::vector<double> even_points(int degree);

/// 1D shape functions tabulated at points: a row for each point, a column for each function.
struct ShapeTable
{
  int n_points = 0, n_functions = 0;
  std::vector<double> entries;

  double operator()(int point, int function) const { return entries[point * n_functions + function]; }
  ShapeTable transposed() const;
};

/// The Lagrange polynomials of `nodes`, and their derivatives.
ShapeTable lagrange_values(const std::vector<double> &nodes, const std::vector<double> &points);
ShapeTable lagrange_derivatives(const std::vector<double> &nodes, const std::vector<double> &points);

/// Turns a polynomial's values at the `nodes` into monomial coefficients, by divided differences.
template <class Value>
void to_powers(const std::vector<double> &nodes, Value *values)
{
  const int n = static_cast<int>(nodes.size());
  for (int order = 1; order < n; ++order)
    for (int i = n - 1; i >= order; --i)
      values[i] = 1 / (nodes[i] - nodes[i - order]) * (values[i] - values[i - 1]);
  for (int order = n - 2; order >= 0; --order)
    for (int i = order; i < n - 1; ++i)
      values[i] = values[i] - nodes[order] * values[i + 1];
}

/// The indicator functions of the nodes' dual cells. In place of the Lagrange polynomials they give a lumped matrix.
ShapeTable dual_cell_values(const std::vector<double> &nodes, const std::vector<double> &points);

/// Edge (histopolation) polynomials: the integral is 1 between two successive `nodes` and 0 between all others.
/// Weighted with the nodal differences, they sum to the derivative of a Lagrange interpolant.
ShapeTable interval_values(const std::vector<double> &nodes, const std::vector<double> &points);

/// The integrals of those polynomials from each of the `points` to the next.
ShapeTable interval_integrals(const std::vector<double> &nodes, const std::vector<double> &points);
} // namespace eddyheat

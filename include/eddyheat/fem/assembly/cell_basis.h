#pragma once

#include <eddyheat/fem/element.h>

namespace eddyheat
{
/// Sum-factorised values and reference gradients of a Lagrange element at tensor-product points, as in FEEvaluation.
/// `values` has a double or Complex for each point, and `slopes` all derivatives in the first direction, then the
/// others'. Null `slopes` are skipped. The usual sizes have kernels that share their sweeps between the two.
class CellBasis
{
public:
  CellBasis(const Element &element, const std::vector<double> &line_points, bool lumped = false);

  template <class Number>
  void evaluate(const Number *nodal, Number *values, Number *slopes) const;

  /// The transpose: adds to `nodal`.
  template <class Number>
  void integrate(const Number *values, const Number *slopes, Number *nodal) const;

  double value(int function, int point) const { return dense[function * (dim + 1) * n_points + point]; }
  double slope(int function, int direction, int point) const
  {
    return dense[(function * (dim + 1) + 1 + direction) * n_points + point];
  }

private:
  int dim, n_points;
  ShapeTable line_values, line_slopes;
  TensorProduct all_values;
  std::vector<TensorProduct> all_slopes;
  std::vector<double> dense;
  bool has_solid_kernel;
  ShapeTable by_function;        ///< for that kernel: `line_values` transposed
  ShapeTable by_point, of_point; ///< the slopes at the points of the Lagrange functions on the points, and transposed
};
} // namespace eddyheat

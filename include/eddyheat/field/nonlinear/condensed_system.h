#pragma once

#include <eddyheat/field/nonlinear/linearisation.h>
#include <eddyheat/field/preconditioners/factorisation.h>

namespace eddyheat
{
/// One tone's Newton system, statically condensed to the nonlinear cells that the field reaches.
///
/// Elsewhere the matrix A is the P that has been factorised. So a residual that is zero there stays so, an iteration
/// needs only the part of the factors that those cells reach, and A P⁻¹ v is v + (A - P) P⁻¹ v, a product on those
/// cells. Where P lags elsewhere, Newton's next step takes up the difference. All functions are collective.
class CondensedSystem
{
public:
  CondensedSystem(const Formulation &formulation, Factorisation &factors, const MaterialCoefficients &medium,
                  const Linearisation &tangents, int n_points);

  /// Whether next to all of the residual lies within those cells.
  bool holds(const ComplexVector &residual) const;

  /// As gmres(), with vectors of the whole space.
  std::optional<int> solve(ComplexVector residual, ComplexVector &x, int most_iterations,
                           const std::function<bool(const IterationState &)> &done) const;

private:
  ComplexVector restricted(const ComplexVector &whole) const;
  /// (A - P) z
  ComplexVector excess_product(const Complex *z) const;

  const Formulation &formulation;
  Factorisation &factors;
  const Linearisation &tangents;
  std::vector<int> cells, unknowns; ///< this rank's own
  std::size_t n_points;

  /// What A - P has besides the tangents, at the points of those cells.
  RealVector reluctivities, conductivities;
  std::vector<Complex> mass_factors;
};
} // namespace eddyheat

#pragma once

#include <eddyheat/linalg/iterative/conjugate_gradients.h>

#include <deque>

namespace eddyheat
{
/// Initial guesses by Galerkin projection onto the last few solutions, for a system whose matrix changes slowly.
class SolutionProjection
{
public:
  explicit SolutionProjection(std::size_t capacity) : capacity(capacity) {}

  void remember(const ComplexVector &solution);

  /// The Galerkin solution in their span. `residual` enters as the right-hand side.
  ComplexVector project(const LinearMap<Complex> &matrix, ComplexVector &residual) const;

private:
  std::size_t capacity;
  std::deque<ComplexVector> solutions; ///< the newest first
};
} // namespace eddyheat

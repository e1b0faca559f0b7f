#pragma once

#include <eddyheat/linalg/sparse_matrix.h>
#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
/// One symmetric cycle of Trilinos ML for a positive definite diffusion matrix.
class MultigridCycle
{
public:
  /// A level with at most `direct_size` rows is factorised, so for a small matrix the cycle is exact.
  MultigridCycle(const SparseMatrix<double> &matrix, int direct_size);
  ~MultigridCycle();

  RealVector operator()(const RealVector &residual) const;

private:
  struct Trilinos;
  std::unique_ptr<Trilinos> trilinos;
};
} // namespace eddyheat

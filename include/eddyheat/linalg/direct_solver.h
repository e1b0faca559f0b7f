#pragma once

#include <eddyheat/linalg/sparse_matrix.h>
#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
/// MUMPS for a complex symmetric matrix.
class DirectSolver
{
public:
  DirectSolver();
  ~DirectSolver();

  /// Takes the upper triangle. Later matrices must have the first one's pattern, whose analysis they reuse.
  /// Throws RunError on all ranks.
  void factorise(const SparseMatrix<Complex> &upper);

  ComplexVector solve(const ComplexVector &right_hand_side);

private:
  struct Mumps;
  std::unique_ptr<Mumps> mumps;
};
} // namespace eddyheat

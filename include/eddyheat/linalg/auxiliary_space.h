#pragma once

#include <eddyheat/linalg/sparse_matrix.h>
#include <eddyheat/linalg/vector.h>

#include <optional>

namespace eddyheat
{
/// One symmetric cycle of hypre's auxiliary-space Maxwell solver (AMS), for a positive definite curl-curl plus mass
/// matrix of lowest-order edge elements.
///
/// In flat cells AMS alone stalls on errors that alternate along the wide directions and are smooth across the thin
/// one. Algebraic multigrid on the couplings between parallel edges removes those, before and after it.
class AuxiliarySpaceCycle
{
public:
  /// `parallel` has those couplings, with twice itself no less than `matrix`; none if no cells are flat.
  /// `gradient` takes nodal values to their gradient's edge values; interpolation[d] takes them to those of the field
  /// that has them as its component d.
  AuxiliarySpaceCycle(SparseMatrix<double> matrix, std::optional<SparseMatrix<double>> parallel,
                      SparseMatrix<double> gradient, std::array<SparseMatrix<double>, 3> interpolation);
  ~AuxiliarySpaceCycle();

  /// Treats the real and the imaginary part alike.
  ComplexVector operator()(const ComplexVector &residual) const;

private:
  struct Hypre;
  std::unique_ptr<Hypre> hypre;
};
} // namespace eddyheat

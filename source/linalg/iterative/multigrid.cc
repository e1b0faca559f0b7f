#include <eddyheat/linalg/iterative/multigrid.h>

#include <eddyheat/base/errors.h>

#include <Amesos_Klu.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <ml_MultiLevelPreconditioner.h>

namespace eddyheat
{
struct MultigridCycle::Trilinos
{
  Trilinos(const SparseMatrix<double> &source, const std::vector<int> &sizes)
      : map(static_cast<int>(source.n_global_rows), source.n_own_rows(), 0, Epetra_MpiComm(MPI_COMM_WORLD)),
        matrix(Copy, map, sizes.data(), true), in(map), out(map), problem(&matrix, &out, &in)
  {
    for (int row = 0; row < source.n_own_rows(); ++row)
      matrix.InsertGlobalValues(source.first_row + row, sizes[row], &source.values[source.starts[row]],
                                &source.columns[source.starts[row]]);
    matrix.FillComplete();
  }

  Epetra_Map map;
  Epetra_CrsMatrix matrix;
  Epetra_Vector in, out;
  Epetra_LinearProblem problem;
  std::unique_ptr<Amesos_Klu> direct;
  std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> levels;
};

MultigridCycle::MultigridCycle(const SparseMatrix<double> &matrix, int direct_size)
{
  std::vector<int> sizes(matrix.n_own_rows() + 1);
  for (int row = 0; row < matrix.n_own_rows(); ++row)
    sizes[row] = matrix.starts[row + 1] - matrix.starts[row];
  trilinos = std::make_unique<Trilinos>(matrix, sizes);

  if (matrix.n_global_rows <= direct_size)
  {
    trilinos->direct = std::make_unique<Amesos_Klu>(trilinos->problem);
    if (ranks::any(trilinos->direct->SymbolicFactorization() != 0) ||
        ranks::any(trilinos->direct->NumericFactorization() != 0))
      throw RunError("the heat equation's matrix is singular. Let every heated body lose heat through a Surface.");
    return;
  }
  Teuchos::ParameterList options;
  ML_Epetra::SetDefaults("SA", options);
  options.set("ML output", 0);
  options.set("aggregation: type", "Uncoupled");
  options.set("aggregation: threshold", 0.05); // so that aggregates follow the thin direction of flat cells
  options.set("smoother: type", "Gauss-Seidel");
  options.set("smoother: Gauss-Seidel efficient symmetric", true); // forwards on the way down, backwards on the way up
  options.set("smoother: sweeps", 1);
  options.set("eigen-analysis: type", "Anorm"); // the others start from random vectors
  options.set("coarse: max size", direct_size);
  trilinos->levels = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(trilinos->matrix, options);
}

MultigridCycle::~MultigridCycle() = default;

RealVector MultigridCycle::operator()(const RealVector &residual) const
{
  std::copy(residual.begin(), residual.end(), trilinos->in.Values());
  if (trilinos->direct)
    trilinos->direct->Solve();
  else
    trilinos->levels->ApplyInverse(trilinos->in, trilinos->out);
  return {trilinos->out.Values(), trilinos->out.Values() + residual.size()};
}
} // namespace eddyheat

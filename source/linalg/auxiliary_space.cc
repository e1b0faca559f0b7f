#include <eddyheat/linalg/auxiliary_space.h>

#include <eddyheat/base/errors.h>

#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <_hypre_parcsr_mv.h>

#include <numeric>

namespace eddyheat
{
struct AuxiliarySpaceCycle::Hypre
{
  Hypre() = default;
  Hypre(const Hypre &) = delete;
  Hypre &operator=(const Hypre &) = delete;

  ~Hypre()
  {
    HYPRE_AMSDestroy(ams);
    if (sheets != nullptr)
      HYPRE_BoomerAMGDestroy(sheets);
    for (HYPRE_IJMatrix handle : matrices)
      HYPRE_IJMatrixDestroy(handle);
    for (HYPRE_IJVector handle : vectors)
      HYPRE_IJVectorDestroy(handle);
  }

  HYPRE_ParCSRMatrix take(SparseMatrix<double> source)
  {
    const int n = source.n_own_rows(), end_column = source.first_column + source.n_own_columns;
    HYPRE_IJMatrix &handle = matrices.emplace_back();
    HYPRE_IJMatrixCreate(MPI_COMM_WORLD, source.first_row, source.first_row + n - 1, source.first_column,
                         end_column - 1, &handle);
    HYPRE_IJMatrixSetObjectType(handle, HYPRE_PARCSR);
    std::vector<int> rows(n), sizes(n), own(n), others(n);
    std::iota(rows.begin(), rows.end(), source.first_row);
    for (int row = 0; row < n; ++row)
    {
      sizes[row] = source.starts[row + 1] - source.starts[row];
      for (int k = source.starts[row]; k < source.starts[row + 1]; ++k)
        ++(source.columns[k] >= source.first_column && source.columns[k] < end_column ? own : others)[row];
    }
    HYPRE_IJMatrixSetDiagOffdSizes(handle, own.data(), others.data());
    HYPRE_IJMatrixInitialize(handle);
    HYPRE_IJMatrixSetValues(handle, n, sizes.data(), rows.data(), source.columns.data(), source.values.data());
    HYPRE_IJMatrixAssemble(handle);
    void *object = nullptr;
    HYPRE_IJMatrixGetObject(handle, &object);
    return static_cast<HYPRE_ParCSRMatrix>(object);
  }

  HYPRE_ParVector make_vector(int first, int n)
  {
    HYPRE_IJVector &handle = vectors.emplace_back();
    HYPRE_IJVectorCreate(MPI_COMM_WORLD, first, first + n - 1, &handle);
    HYPRE_IJVectorSetObjectType(handle, HYPRE_PARCSR);
    HYPRE_IJVectorInitialize(handle);
    HYPRE_IJVectorAssemble(handle);
    void *object = nullptr;
    HYPRE_IJVectorGetObject(handle, &object);
    return static_cast<HYPRE_ParVector>(object);
  }

  void set_up_sheets()
  {
    HYPRE_BoomerAMGCreate(&sheets);
    HYPRE_BoomerAMGSetMaxIter(sheets, 1);
    HYPRE_BoomerAMGSetTol(sheets, 0);
    HYPRE_BoomerAMGSetCoarsenType(sheets, hmis);
    HYPRE_BoomerAMGSetAggNumLevels(sheets, aggressive_levels);
    HYPRE_BoomerAMGSetStrongThreshold(sheets, 0.5);
    HYPRE_BoomerAMGSetCycleRelaxType(sheets, forward_gauss_seidel, 1);
    HYPRE_BoomerAMGSetCycleRelaxType(sheets, backward_gauss_seidel, 2);
    HYPRE_BoomerAMGSetCycleRelaxType(sheets, symmetric_gauss_seidel, 3);
    HYPRE_BoomerAMGSetup(sheets, parallel, in, out);
  }

  void set_up_ams(HYPRE_ParCSRMatrix gradient, const std::array<HYPRE_ParCSRMatrix, 3> &components)
  {
    const int components_in_sum = 14, extended_interpolation = 6, entries_a_row = 4;
    HYPRE_AMSCreate(&ams);
    HYPRE_AMSSetDimension(ams, 3);
    HYPRE_AMSSetMaxIter(ams, 1);
    HYPRE_AMSSetTol(ams, 0);
    HYPRE_AMSSetPrintLevel(ams, 0);
    HYPRE_AMSSetCycleType(ams, components_in_sum);
    HYPRE_AMSSetDiscreteGradient(ams, gradient);
    HYPRE_AMSSetInterpolations(ams, nullptr, components[0], components[1], components[2]);
    HYPRE_AMSSetAlphaAMGOptions(ams, hmis, aggressive_levels, symmetric_gauss_seidel, 0.25, extended_interpolation,
                                entries_a_row);
    HYPRE_AMSSetBetaAMGOptions(ams, hmis, aggressive_levels, symmetric_gauss_seidel, 0.25, extended_interpolation,
                               entries_a_row);
    // The auxiliary matrices may be singular, so their coarsest level is smoothed and not eliminated.
    HYPRE_AMSSetAlphaAMGCoarseRelaxType(ams, symmetric_gauss_seidel);
    HYPRE_AMSSetBetaAMGCoarseRelaxType(ams, symmetric_gauss_seidel);
    HYPRE_AMSSetup(ams, matrix, in, out);
  }

  /// Damped, because the matrix can be twice the parallel one.
  void smooth(HYPRE_ParVector residual) const
  {
    HYPRE_ParVectorSetConstantValues(step, 0);
    HYPRE_BoomerAMGSolve(sheets, parallel, residual, step);
    hypre_ParVectorAxpy(0.9, step, out);
  }

  void cycle() const
  {
    HYPRE_ParVectorSetConstantValues(out, 0);
    if (sheets != nullptr)
      smooth(in);
    HYPRE_AMSSolve(ams, matrix, in, out);
    if (sheets == nullptr)
      return;
    hypre_ParCSRMatrixMatvecOutOfPlace(-1, matrix, out, 1, in, rest);
    smooth(rest);
  }

  // hypre's names for its options.
  static constexpr int symmetric_gauss_seidel = 8, forward_gauss_seidel = 13, backward_gauss_seidel = 14, hmis = 10;
  static constexpr int aggressive_levels = 1;

  std::vector<HYPRE_IJMatrix> matrices;
  std::vector<HYPRE_IJVector> vectors;
  HYPRE_Solver ams = nullptr, sheets = nullptr;
  HYPRE_ParCSRMatrix matrix = nullptr, parallel = nullptr;
  HYPRE_ParVector in = nullptr, out = nullptr, rest = nullptr, step = nullptr;
};

AuxiliarySpaceCycle::AuxiliarySpaceCycle(SparseMatrix<double> matrix, std::optional<SparseMatrix<double>> parallel,
                                         SparseMatrix<double> gradient,
                                         std::array<SparseMatrix<double>, 3> interpolation)
    : hypre(std::make_unique<Hypre>())
{
  for (HYPRE_ParVector *vector : {&hypre->in, &hypre->out, &hypre->rest, &hypre->step})
    *vector = hypre->make_vector(matrix.first_row, matrix.n_own_rows());
  hypre->matrix = hypre->take(std::move(matrix));
  if (parallel)
    hypre->parallel = hypre->take(std::move(*parallel));
  std::array<HYPRE_ParCSRMatrix, 3> components{};
  for (int d = 0; d < 3; ++d)
    components[d] = hypre->take(std::move(interpolation[d]));
  HYPRE_ClearAllErrors();
  hypre->set_up_ams(hypre->take(std::move(gradient)), components);
  if (parallel)
    hypre->set_up_sheets();
  if (ranks::any(HYPRE_CheckError(HYPRE_GetError(), HYPRE_ERROR_MEMORY) != 0))
    throw RunError("the field's preconditioner ran out of memory. Loosen Mesh/Tolerance.");
}

AuxiliarySpaceCycle::~AuxiliarySpaceCycle() = default;

ComplexVector AuxiliarySpaceCycle::operator()(const ComplexVector &residual) const
{
  double *in = hypre_VectorData(hypre_ParVectorLocalVector(hypre->in));
  const double *out = hypre_VectorData(hypre_ParVectorLocalVector(hypre->out));
  ComplexVector result(residual.size());
  for (const Complex part : {Complex(1, 0), Complex(0, 1)})
  {
    for (std::size_t i = 0; i < residual.size(); ++i)
      in[i] = (residual[i] * std::conj(part)).real();
    hypre->cycle();
    for (std::size_t i = 0; i < residual.size(); ++i)
      result[i] += part * out[i];
  }
  return result;
}
} // namespace eddyheat

#include <eddyheat/linalg/auxiliary_space.h>

#include <eddyheat/base/errors.h>

#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <_hypre_parcsr_mv.h>

#include <numeric>

static double knob(const char *n, double d)
{
  return getenv(n) ? atof(getenv(n)) : d;
} // KNOB
namespace eddyheat
{
struct AuxiliarySpaceCycle::Hypre
{
  Hypre() = default;
  Hypre(const Hypre &) = delete;
  Hypre &operator=(const Hypre &) = delete;

  ~Hypre()
  {
    HYPRE_AMSDestroy(solver);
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

  std::vector<HYPRE_IJMatrix> matrices;
  std::vector<HYPRE_IJVector> vectors;
  HYPRE_Solver solver = nullptr;
  HYPRE_ParCSRMatrix matrix = nullptr;
  HYPRE_ParVector in = nullptr, out = nullptr;
};

AuxiliarySpaceCycle::AuxiliarySpaceCycle(SparseMatrix<double> matrix, SparseMatrix<double> gradient,
                                         std::array<SparseMatrix<double>, 3> interpolation)
    : hypre(std::make_unique<Hypre>())
{
  hypre->in = hypre->make_vector(matrix.first_row, matrix.n_own_rows());
  hypre->out = hypre->make_vector(matrix.first_row, matrix.n_own_rows());
  hypre->matrix = hypre->take(std::move(matrix));

  HYPRE_Solver &solver = hypre->solver;
  HYPRE_AMSCreate(&solver);
  HYPRE_AMSSetDimension(solver, 3);
  HYPRE_AMSSetMaxIter(solver, 1);
  HYPRE_AMSSetTol(solver, 0);
  HYPRE_AMSSetPrintLevel(solver, 0);
  HYPRE_AMSSetCycleType(solver, knob("CYC", 13));
  HYPRE_AMSSetDiscreteGradient(solver, hypre->take(std::move(gradient)));
  std::array<HYPRE_ParCSRMatrix, 3> components{};
  for (int d = 0; d < 3; ++d)
    components[d] = hypre->take(std::move(interpolation[d]));
  HYPRE_AMSSetInterpolations(solver, nullptr, components[0], components[1], components[2]);

  const int symmetric_gauss_seidel = 8, hmis = 10, extended_interpolation = 6, entries_a_row = knob("PMAX", 4);
  const int aggressive_levels = knob("AGG", 1);
  const double strength = knob("TH", 0.25);
  HYPRE_AMSSetSmoothingOptions(solver, 2, knob("SW", 1), 1, 1);
  HYPRE_AMSSetAlphaAMGOptions(solver, hmis, aggressive_levels, symmetric_gauss_seidel, strength, extended_interpolation,
                              entries_a_row);
  HYPRE_AMSSetBetaAMGOptions(solver, hmis, knob("AGGB", 1), symmetric_gauss_seidel, strength, extended_interpolation,
                             entries_a_row);
  // The auxiliary matrices may be singular, so their coarsest level is smoothed and not eliminated.
  HYPRE_AMSSetAlphaAMGCoarseRelaxType(solver, symmetric_gauss_seidel);
  HYPRE_AMSSetBetaAMGCoarseRelaxType(solver, symmetric_gauss_seidel);
  HYPRE_ClearAllErrors();
  HYPRE_AMSSetup(solver, hypre->matrix, hypre->in, hypre->out);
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
    HYPRE_ParVectorSetConstantValues(hypre->out, 0);
    HYPRE_AMSSolve(hypre->solver, hypre->matrix, hypre->in, hypre->out);
    for (std::size_t i = 0; i < residual.size(); ++i)
      result[i] += part * out[i];
  }
  return result;
}
} // namespace eddyheat

#include <eddyheat/linalg/iterative/conjugate_gradients.h>
#include <eddyheat/linalg/iterative/gmres.h>
#include <eddyheat/linalg/iterative/hypre_matrix.h>
#include <eddyheat/linalg/iterative/multigrid.h>
#include <eddyheat/linalg/iterative/solution_projection.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
/// The five-point Laplacian on n x n points plus `shift` times the identity, with the rows shared out unevenly.
template <class Number>
struct Laplacian
{
  using Vector = std::vector<Number>;

  Laplacian(int n, Number shift) : n(n), shift(shift)
  {
    std::vector<long> offsets;
    for (long rank = 0; rank <= ranks::count(); ++rank)
      offsets.push_back(rank * rank * n * n / ranks::count() / ranks::count());
    partitioner = Partitioner(offsets, {});
  }

  std::vector<std::pair<int, Number>> row(int i) const
  {
    std::vector<std::pair<int, Number>> entries{{i, 4.0 + shift}};
    for (const int j : {i - n, i + n, i % n > 0 ? i - 1 : -1, i % n < n - 1 ? i + 1 : -1})
      if (j >= 0 && j < n * n)
        entries.emplace_back(j, -1);
    return entries;
  }

  /// Each entry comes in two halves, mostly from ranks that do not own it.
  SparseMatrix<Number> assembled() const
  {
    MatrixBuilder<Number> builder(partitioner, partitioner);
    for (int half = ranks::mine(); half < 2 * n * n; half += ranks::count())
      for (const auto &[column, value] : row(half / 2))
        builder.add(half / 2, column, value / 2.0);
    return builder.finish();
  }

  Vector operator()(const Vector &x) const
  {
    Vector whole(n * n), y(x.size());
    std::copy(x.begin(), x.end(), whole.begin() + partitioner.offsets()[ranks::mine()]);
    ranks::sum(whole);
    for (int i = 0; i < partitioner.n_owned(); ++i)
      for (const auto &[column, value] : row(partitioner.to_global(i)))
        y[i] += value * whole[column];
    return y;
  }

  /// A vector that holds all wavelengths.
  Vector rough(double seed) const
  {
    Vector x;
    for (int i = 0; i < partitioner.n_owned(); ++i)
      x.push_back(1.0 + (1.0 + shift) * std::sin(seed * partitioner.to_global(i) * (partitioner.to_global(i) + 1)));
    return x;
  }

  int n;
  Number shift;
  Partitioner partitioner;
};

template <class Number>
double relative_error(const std::vector<Number> &x, const std::vector<Number> &exact)
{
  const std::vector<Number> error = difference(x, exact);
  return std::sqrt(std::abs(inner(error, error) / inner(exact, exact)));
}

template <class Number>
std::vector<Number> unchanged(const std::vector<Number> &x)
{
  return x;
}

/// The iterations that bring the residual down by 1e-10, having checked the solution.
template <class Number>
int iterations_to_solve(const Laplacian<Number> &matrix, const LinearMap<Number> &preconditioner)
{
  const std::vector<Number> exact = matrix.rough(1);
  std::vector<Number> x(exact.size());
  double first = 0;
  const std::optional<int> iterations =
      conjugate_gradients<Number>(matrix, preconditioner, matrix(exact), x, 1000,
                                  [&](const IterationState &progress)
                                  {
                                    first = progress.iteration == 0 ? progress.error_energy : first;
                                    return progress.error_energy < 1e-20 * first;
                                  });
  EXPECT_LT(relative_error(x, exact), 1e-8);
  return iterations.value();
}

TEST(ParallelGmres, ItSolvesAMapThatIsLinearOverTheRealsOnlyAcrossRestarts)
{
  const Laplacian<Complex> part(20, Complex(0, 0.05));
  const auto matrix = [&](const ComplexVector &x)
  {
    ComplexVector y = part(x);
    for (std::size_t i = 0; i < x.size(); ++i)
      y[i] += 0.3 * x[i].real();
    return y;
  };
  const auto unchanged = [](const ComplexVector &x) { return x; };
  const auto done = [](const IterationState &now) { return now.error_energy < 1e-20; };
  const ComplexVector exact = part.rough(1);
  ComplexVector x(exact.size()), cut_short = x;
  EXPECT_GT(gmres<Complex>(matrix, unchanged, matrix(exact), x, 1000, done).value_or(0), 20);
  EXPECT_LT(relative_error(x, exact), 1e-8);
  EXPECT_FALSE(gmres<Complex>(matrix, unchanged, matrix(exact), cut_short, 5, done));
}

TEST(ParallelPartitioner, GhostsCopyTheirOwnersAndAddToThem)
{
  // In a ring, each rank has three entries and a copy of the next rank's first.
  const int next = 3 * ((ranks::mine() + 1) % ranks::count());
  const bool alone = ranks::count() == 1;
  const Partitioner partitioner(ranks::offsets(3), alone ? std::vector<int>{} : std::vector<int>{next});
  ComplexVector values(partitioner.n_local());
  for (int i = 0; i < 3; ++i)
    values[i] = Complex(3 * ranks::mine() + i, 1);
  partitioner.update_ghosts(values.data());
  EXPECT_EQ(values[partitioner.to_local(next)], Complex(next, 1));
  partitioner.add_ghosts(values.data());
  EXPECT_EQ(values[0], (alone ? 1.0 : 2.0) * Complex(3 * ranks::mine(), 1));
  EXPECT_EQ(values[1], Complex(3 * ranks::mine() + 1, 1));
}

TEST(Partitioner, ARankWithNoShareOwnsNothing)
{
  const std::vector<long> offsets{0, 0, 2, 2, 5};
  EXPECT_EQ(owner_of(0, offsets), 1);
  EXPECT_EQ(owner_of(1, offsets), 1);
  EXPECT_EQ(owner_of(2, offsets), 3);
  EXPECT_EQ(owner_of(9, offsets), 3);
}

TEST(ParallelVector, NotANumberOnOneRankIsTheLargestOnAll)
{
  EXPECT_EQ(largest({1, -3}), 3);
  EXPECT_EQ(largest({ranks::mine() == 0 ? std::nan("") : 1, 2}), HUGE_VAL);
}

TEST(ParallelConjugateGradients, TheyEndAfterAsManyStepsAsThereAreEigenvalues)
{
  // On 3 x 3 points the eigenvalues are 4 + shift + k√2, for k from -2 to 2.
  EXPECT_EQ(iterations_to_solve<double>({3, 0}, unchanged<double>), 5);
  EXPECT_EQ(iterations_to_solve<Complex>({3, {0, 2}}, unchanged<Complex>), 5);
}

TEST(ParallelConjugateGradients, TheGainedEnergyAddsUpToTheSolutions)
{
  const Laplacian<double> matrix(12, 0);
  const RealVector exact = matrix.rough(1);
  RealVector x(exact.size());
  double gained = 0;
  conjugate_gradients<double>(matrix, unchanged<double>, matrix(exact), x, 100,
                              [&](const IterationState &progress)
                              {
                                gained = progress.gained_energy;
                                return progress.error_energy < 1e-20;
                              });
  EXPECT_NEAR(gained / inner(exact, matrix(exact)), 1, 1e-12);
}

TEST(ParallelConjugateGradients, TheyReportABreakdownAndTooManyIterations)
{
  const Laplacian<double> matrix(12, 0);
  const auto never = [](const IterationState &) { return false; };
  const auto zero = [](const RealVector &x) { return RealVector(x.size()); };
  RealVector x(matrix.partitioner.n_owned());
  EXPECT_FALSE(conjugate_gradients<double>(matrix, unchanged<double>, matrix.rough(1), x, 3, never));
  EXPECT_FALSE(conjugate_gradients<double>(zero, unchanged<double>, matrix.rough(1), x, 1000, never));
}

TEST(ParallelMultigrid, ItIsExactForASmallMatrix)
{
  const Laplacian<double> matrix(10, 0);
  EXPECT_LT(relative_error(MultigridCycle(matrix.assembled(), 100)(matrix(matrix.rough(1))), matrix.rough(1)), 1e-12);
}

TEST(ParallelMultigrid, ItIsSymmetricAndItsIterationsHardlyGrow)
{
  std::vector<int> iterations;
  for (const int n : {25, 200})
  {
    const Laplacian<double> matrix(n, 0);
    const MultigridCycle cycle(matrix.assembled(), 50);
    const RealVector a = matrix.rough(1), b = matrix.rough(2);
    EXPECT_NEAR(inner(a, cycle(b)) / inner(b, cycle(a)), 1, 1e-10);
    iterations.push_back(iterations_to_solve<double>(matrix, std::ref(cycle)));
  }
  // Without multigrid they would grow eightfold.
  EXPECT_LE(iterations[1], 1.5 * iterations[0]);
}

TEST(ParallelVCycle, ItIsSymmetricAndItsIterationsHardlyGrow)
{
  std::vector<int> iterations;
  for (const int n : {25, 100})
  {
    const Laplacian<Complex> matrix(n, {0, 1e-3});
    VCycle levels = HypreMatrix(Laplacian<double>(n, 1e-3).assembled()).multigrid(0.25, false);
    const auto cycle = [&](const ComplexVector &residual)
    {
      ComplexVector x = levels(residual);
      x.resize(residual.size());
      return x;
    };
    const ComplexVector a = matrix.rough(1), b = matrix.rough(2);
    EXPECT_NEAR(std::abs(bilinear(a, cycle(b)) / bilinear(b, cycle(a)) - 1.0), 0, 1e-10);
    iterations.push_back(iterations_to_solve<Complex>(matrix, cycle));
  }
  // Without multigrid they would grow fourfold.
  EXPECT_LE(iterations[1], 2 * iterations[0]);
}

/// An interpolation that turns the unknowns round and leaves a tenth of them unused, as nodes without an edge are.
TEST(ParallelVCycle, AProjectedMatrixWithEmptyRowsCoarsensAsWell)
{
  const int n = 60;
  const Laplacian<Complex> matrix(n, {0, 1e-3});
  const SparseMatrix<double> fine = Laplacian<double>(n, 1e-3).assembled();
  const int own = fine.n_own_rows(), wider = own + own / 10,
            first = static_cast<int>(ranks::offsets(wider)[ranks::mine()]);
  SparseMatrix<double> turn{fine.first_row, first, wider, fine.n_global_rows, {0}, {}, RealVector(own, 1)};
  for (int row = 0; row < own; ++row)
  {
    turn.starts.push_back(row + 1);
    turn.columns.push_back(first + own - 1 - row);
  }
  const HypreMatrix whole(fine), interpolation(turn);
  VCycle direct = whole.multigrid(0.25, false), projected = whole.projected(interpolation).multigrid(0.25, false);
  const LocalMatrix to_fine = interpolation.local();
  const auto through_projection = [&](const ComplexVector &residual)
  {
    ComplexVector restricted, x(own);
    to_fine.transposed_product(residual, restricted);
    to_fine.add_product(1, projected(restricted), x);
    return x;
  };
  const auto directly = [&](const ComplexVector &residual)
  {
    ComplexVector x = direct(residual);
    x.resize(own);
    return x;
  };
  EXPECT_LE(iterations_to_solve<Complex>(matrix, through_projection),
            1.5 * iterations_to_solve<Complex>(matrix, directly));
}

TEST(ParallelSolutionProjection, ASolutionInTheirSpanIsFoundEvenIfTheyRepeat)
{
  const Laplacian<Complex> matrix(10, {0, 1});
  SolutionProjection recent(4);
  for (const double seed : {1, 2, 2, 3})
    recent.remember(matrix.rough(seed));
  ComplexVector exact = matrix.rough(1);
  add(exact, Complex(2, -1), matrix.rough(2));
  add(exact, Complex(0, 3), matrix.rough(3));
  ComplexVector residual = matrix(exact);
  EXPECT_LT(relative_error(recent.project(matrix, residual), exact), 1e-12);
}

TEST(ParallelSolutionProjection, TheResidualIsTrueAndOrthogonalToTheNewestOnly)
{
  const Laplacian<Complex> matrix(10, {0, 1});
  SolutionProjection recent(2);
  for (const double seed : {1, 2, 3})
    recent.remember(matrix.rough(seed));
  const ComplexVector source = matrix(matrix.rough(1));
  ComplexVector residual = source;
  const ComplexVector x = recent.project(matrix, residual);
  EXPECT_LT(relative_error(residual, difference(source, matrix(x))), 1e-12);
  EXPECT_GT(std::abs(inner(matrix.rough(1), residual)), 1);
  for (const double seed : {2, 3})
    EXPECT_LT(std::abs(inner(matrix.rough(seed), residual)), 1e-10);
}
} // namespace
} // namespace eddyheat

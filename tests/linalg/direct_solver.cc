#include <eddyheat/linalg/direct/direct_solver.h>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <random>

namespace eddyheat
{
namespace
{
/// Random definite blocks on the n x n squares of a lattice, each with (degree + 1)² unknowns, and one unknown that the
/// first row of squares shares. All ranks know all blocks; each gives some to the solver, and owns an uneven share.
template <class Number>
struct Patchwork
{
  using Vector = std::vector<Number>;

  Patchwork(int n, int degree, int n_late = 0)
      : size((n * degree + 1) * (n * degree + 1) + 1), unknowns(n * n), lowers(n * n)
  {
    Blocks own;
    for (int block = 0; block < n * n; ++block)
    {
      for (int j = 0; j <= degree; ++j)
        for (int i = 0; i <= degree; ++i)
          unknowns[block].push_back((block / n * degree + j) * (n * degree + 1) + block % n * degree + i);
      if (block < n)
        unknowns[block].push_back(size - 1);
      std::shuffle(unknowns[block].begin(), unknowns[block].end(), random);
      if (block % ranks::count() == ranks::mine())
      {
        own.unknowns.insert(own.unknowns.end(), unknowns[block].begin(), unknowns[block].end());
        own.starts.push_back(static_cast<int>(own.unknowns.size()));
        if (block >= n * n - n_late)
          own.late.insert(own.late.end(), unknowns[block].begin(), unknowns[block].end());
      }
    }
    for (long rank = 0; rank <= ranks::count(); ++rank)
      offsets.push_back(rank * rank * size / ranks::count() / ranks::count());
    solver.emplace(Partitioner(offsets, {}), own);
    for (int block = 0; block < n * n; ++block)
      renew(block);
  }

  Number draw(double shift = 0)
  {
    std::uniform_real_distribution<double> uniform(shift - 1, shift + 1);
    if constexpr (std::is_same_v<Number, double>)
      return uniform(random);
    else
      return {uniform(random), uniform(random)};
  }

  void renew(int block, double scale = 1)
  {
    const int n = static_cast<int>(unknowns[block].size());
    lowers[block].clear();
    for (int i = 0; i < n; ++i)
      for (int j = 0; j <= i; ++j)
        lowers[block].push_back(scale * draw(i == j ? n + 1 : 0));
    if (block % ranks::count() == ranks::mine())
      solver->set(block / ranks::count(), lowers[block]);
  }

  /// The largest residual for a random right-hand side with an entry every `stride` rows.
  double residual(int stride = 1)
  {
    Vector source(size), x(size);
    for (int i = stride / 2; i < size; i += stride)
      source[i] = draw();
    const long first = offsets[ranks::mine()], end = offsets[ranks::mine() + 1];
    const Vector own = solver->solve({source.begin() + first, source.begin() + end});
    std::copy(own.begin(), own.end(), x.begin() + first);
    ranks::sum(x);
    for (std::size_t block = 0; block < unknowns.size(); ++block)
      for (std::size_t i = 0; i < unknowns[block].size(); ++i)
        for (std::size_t j = 0; j < unknowns[block].size(); ++j)
          source[unknowns[block][i]] -= lowers[block][packed(std::max(i, j), std::min(i, j))] * x[unknowns[block][j]];
    RealVector magnitudes;
    for (const Number &entry : source)
      magnitudes.push_back(std::abs(entry));
    return largest(magnitudes);
  }

  std::mt19937 random{1};
  int size;
  std::vector<long> offsets;
  std::vector<std::vector<int>> unknowns;
  std::vector<Vector> lowers;
  std::optional<DirectSolver<Number>> solver;
};

template <class Number>
void expect_exact_solutions()
{
  // From single columns to separators that are wider than a node may be.
  for (const auto &[n, degree] : {std::pair(1, 1), {2, 1}, {17, 1}, {9, 2}, {24, 3}, {7, 4}, {3, 10}})
  {
    Patchwork<Number> matrix(n, degree);
    ASSERT_TRUE(matrix.solver->factorise());
    EXPECT_LT(matrix.residual(), 1e-13) << n << " " << degree;
    EXPECT_LT(matrix.residual(matrix.size), 1e-13) << n << " " << degree;
  }
}

TEST(ParallelDirectSolver, ItSolvesRealAndComplexSystemsWithFullAndSparseSources)
{
  expect_exact_solutions<double>();
  expect_exact_solutions<Complex>();
}

TEST(ParallelDirectSolver, ItFollowsEachChangeOfOneBlock)
{
  Patchwork<Complex> matrix(8, 3);
  for (int block = 0; block < 64; ++block)
  {
    matrix.renew(block, 3);
    ASSERT_TRUE(matrix.solver->factorise());
    EXPECT_LT(matrix.residual(), 1e-13) << block;
  }
}

TEST(ParallelDirectSolver, ACondensedSolveIsTheWholeOneForASourceAmongItsUnknowns)
{
  for (const int n_late : {0, 20})
  {
    Patchwork<Complex> matrix(9, 3, n_late);
    const long first = matrix.offsets[ranks::mine()];
    ComplexVector source(matrix.offsets[ranks::mine() + 1] - first), part;
    std::vector<int> own;
    for (int i = 0; i < static_cast<int>(source.size()); ++i)
      if (first + i > matrix.size * 3 / 4 || (first + i) % 97 == 0)
      {
        own.push_back(i);
        part.push_back(source[i] = Complex(std::sin(first + i), 1));
      }
    const LinearMap<Complex> condensed = matrix.solver->condensed(own);
    ASSERT_TRUE(matrix.solver->factorise());
    EXPECT_LT(matrix.residual(), 1e-13);
    const ComplexVector whole = matrix.solver->solve(source);
    part = condensed(part);
    for (std::size_t i = 0; i < own.size(); ++i)
      EXPECT_LT(std::abs(part[i] - whole[own[i]]), 1e-14);
  }
}

RC_GTEST_PROP(DirectSolver, ItFollowsAnyChangesOfBlocks, ())
{
  const int n = *rc::gen::inRange(1, 9);
  Patchwork<double> matrix(n, *rc::gen::inRange(1, 5));
  for (int round = 0; round < 3; ++round)
  {
    for (const int block : *rc::gen::resize(
             5, rc::gen::container<std::vector<int>>(rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, n * n)))))
      matrix.renew(block);
    RC_ASSERT(matrix.solver->factorise());
    RC_ASSERT(matrix.residual(*rc::gen::inRange(1, 40)) < 1e-13);
  }
}

TEST(ParallelDirectSolver, ASingularMatrixIsReportedOnAllRanksAndCanBeMended)
{
  Patchwork<Complex> matrix(4, 2);
  for (const double scale : {0.0, std::nan("")})
  {
    matrix.renew(5, scale);
    EXPECT_FALSE(matrix.solver->factorise());
    matrix.renew(5);
    ASSERT_TRUE(matrix.solver->factorise());
    EXPECT_LT(matrix.residual(), 1e-13);
  }
}

TEST(ParallelDirectSolver, ASystemMayHaveNoUnknowns)
{
  DirectSolver<double> solver(Partitioner(ranks::offsets(0), {}), {});
  EXPECT_TRUE(solver.factorise());
  EXPECT_TRUE(solver.solve({}).empty());
}
} // namespace
} // namespace eddyheat

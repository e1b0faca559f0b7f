#include <eddyheat/linalg/gmres.h>

namespace eddyheat
{
namespace
{
constexpr int restart = 20;

/// A residual, and what the preconditioner makes of it.
struct Pair
{
  ComplexVector residual, correction;

  void add(double factor, const Pair &other)
  {
    eddyheat::add(residual, factor, other.residual);
    eddyheat::add(correction, factor, other.correction);
  }
};

/// If the preconditioner is the inverse of K + jM, this is the product of the corrections in K + M.
double product(const Pair &a, const Pair &b)
{
  Complex sum = 0;
  for (std::size_t i = 0; i < a.residual.size(); ++i)
    sum += std::conj(a.residual[i]) * b.correction[i] + std::conj(b.residual[i]) * a.correction[i];
  return ranks::sum(sum.real() - sum.imag()) / 2;
}

/// Arnoldi's process, with the small least-squares problem kept triangular by Givens rotations.
class KrylovSpace
{
public:
  KrylovSpace(Pair start, double norm) : right_side{norm} { append(std::move(start), norm); }

  int size() const { return static_cast<int>(columns.size()); }
  const ComplexVector &newest() const { return basis.back().correction; }
  double error_energy() const { return right_side.back() * right_side.back(); }

  /// Takes the matrix times newest().
  void grow(Pair image)
  {
    std::vector<double> column;
    for (const Pair &earlier : basis)
    {
      column.push_back(product(earlier, image));
      image.add(-column.back(), earlier);
    }
    const double norm = std::sqrt(std::abs(product(image, image)));
    append(std::move(image), norm);
    for (std::size_t i = 0; i < rotations.size(); ++i)
    {
      const Complex turned = rotations[i] * Complex(column[i], column[i + 1]);
      column[i] = turned.real();
      column[i + 1] = turned.imag();
    }
    const double diagonal = std::hypot(column.back(), norm);
    rotations.emplace_back(column.back() / diagonal, -norm / diagonal);
    column.back() = diagonal;
    columns.push_back(std::move(column));
    const Complex turned = rotations.back() * right_side.back();
    right_side.back() = turned.real();
    right_side.push_back(turned.imag());
  }

  /// Of each correction of the basis in the best change.
  std::vector<double> shares() const
  {
    std::vector<double> result(right_side.begin(), right_side.end() - 1);
    for (int j = size() - 1; j >= 0; --j)
    {
      result[j] /= columns[j][j];
      for (int i = 0; i < j; ++i)
        result[i] -= columns[j][i] * result[j];
    }
    return result;
  }

  void add_best_to(ComplexVector &x) const
  {
    const std::vector<double> best = shares();
    for (std::size_t i = 0; i < best.size(); ++i)
      add(x, best[i], basis[i].correction);
  }

private:
  void append(Pair pair, double norm)
  {
    const Complex factor = norm > 0 ? 1 / norm : 0;
    basis.push_back({scaled(factor, std::move(pair.residual)), scaled(factor, std::move(pair.correction))});
  }

  std::vector<Pair> basis;
  std::vector<std::vector<double>> columns;
  std::vector<Complex> rotations;
  std::vector<double> right_side;
};
} // namespace

std::optional<int> gmres(const LinearMap<Complex> &matrix, const LinearMap<Complex> &preconditioner,
                         ComplexVector residual, ComplexVector &x, int most_iterations,
                         const std::function<bool(const Progress &)> &done)
{
  const auto paired = [&](ComplexVector vector)
  {
    ComplexVector correction = preconditioner(vector);
    return Pair{std::move(vector), std::move(correction)};
  };
  const ComplexVector first_residual = residual;
  Complex earlier_work = 0;
  for (Progress progress;;)
  {
    Pair start = paired(residual);
    progress.error_energy = std::abs(product(start, start));
    if (!std::isfinite(progress.error_energy))
      return std::nullopt;
    if (progress.error_energy == 0 || (progress.iteration == 0 && done(progress)))
      return progress.iteration;

    KrylovSpace space(std::move(start), std::sqrt(progress.error_energy));
    ComplexVector works; // of the first residual along each correction
    Complex work = 0;
    while (space.size() < restart)
    {
      works.push_back(inner(space.newest(), first_residual));
      space.grow(paired(matrix(space.newest())));
      const std::vector<double> shares = space.shares();
      work = std::inner_product(shares.begin(), shares.end(), works.begin(), earlier_work);
      progress = {progress.iteration + 1, space.error_energy(), std::abs(work)};
      if (!std::isfinite(progress.error_energy))
        return std::nullopt;
      const bool is_done = progress.error_energy == 0 || done(progress);
      if (is_done || progress.iteration == most_iterations)
      {
        space.add_best_to(x);
        return is_done ? std::optional(progress.iteration) : std::nullopt;
      }
    }
    ComplexVector change(x.size());
    space.add_best_to(change);
    add(x, 1.0, change);
    add(residual, -1.0, matrix(change));
    earlier_work = work;
  }
}
} // namespace eddyheat

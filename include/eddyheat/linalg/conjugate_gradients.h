#pragma once

#include <eddyheat/linalg/vector.h>

#include <functional>
#include <optional>

namespace eddyheat
{
template <class Number>
using LinearMap = std::function<std::vector<Number>(const std::vector<Number> &)>;

/// The state of an iteration. With a good preconditioner both energies are close to those in the matrix's norm.
struct Progress
{
  int iteration = 0;
  double error_energy = 0;  ///< |residual^H preconditioner residual|
  double gained_energy = 0; ///< the sum of what the steps so far took from the error's
};

/// Preconditioned conjugate gradients for a symmetric matrix. For a complex one it is COCG (van der Vorst and
/// Melissen 1990), which needs the matrix and the preconditioner to be symmetric, not Hermitian.
///
/// Improves `x`, whose residual is given, until `done`. Returns the iterations, or nothing if it broke down or
/// reached `most_iterations`.
template <class Number>
std::optional<int> conjugate_gradients(const LinearMap<Number> &matrix, const LinearMap<Number> &preconditioner,
                                       std::vector<Number> residual, std::vector<Number> &x, int most_iterations,
                                       const std::function<bool(const Progress &)> &done)
{
  std::vector<Number> direction(x.size());
  Number previous_product = 1;
  for (Progress progress;; ++progress.iteration)
  {
    std::vector<Number> work = preconditioner(residual);
    progress.error_energy = std::abs(inner(residual, work));
    if (!std::isfinite(progress.error_energy))
      return std::nullopt;
    if (progress.error_energy == 0 || done(progress))
      return progress.iteration;
    if (progress.iteration == most_iterations)
      return std::nullopt;

    const Number product = bilinear(residual, work);
    add(work, product / previous_product, direction);
    direction = std::move(work);
    previous_product = product;

    work = matrix(direction);
    const Number step = product / bilinear(direction, work);
    add(x, step, direction);
    add(residual, -step, work);
    progress.gained_energy += std::abs(step * product);
  }
}
} // namespace eddyheat

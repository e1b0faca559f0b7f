#pragma once

#include <eddyheat/fem/cell_factorisation.h>
#include <eddyheat/heat/heat_operator.h>
#include <eddyheat/linalg/multigrid.h>

namespace eddyheat
{
/// An approximate inverse of inverse_step C + K, kept for as long as it serves: the matrix's own factors on a plane
/// mesh, where they stay sparse, and else a multigrid cycle of its low-order twin. All functions are collective.
class HeatPreconditioner
{
public:
  explicit HeatPreconditioner(const HeatOperator &heat) : heat(heat) {}

  /// Is zero where the temperature is fixed. Throws RunError on all ranks.
  RealVector operator()(double inverse_step, const RealVector &residual);

  /// Tells it how many iterations it has just needed, or that they did not converge.
  void review(std::optional<int> iterations);

private:
  struct Inverse
  {
    std::unique_ptr<CellFactorisation<double>> factors;
    std::unique_ptr<MultigridCycle> cycle;
    double inverse_step = -1;
    std::size_t n_fixed = 0;
    bool is_worn = false;

    bool suits(double other) const { return other <= 1.7 * inverse_step && inverse_step <= 1.7 * other; }
  };

  void renew(Inverse &inverse, double inverse_step) const;

  const HeatOperator &heat;
  /// The last one used comes first. The other is there since error estimates look further ahead than time steps.
  std::array<Inverse, 2> kept;
};
} // namespace eddyheat

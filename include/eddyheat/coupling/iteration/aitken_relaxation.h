#pragma once

#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
/// Aitken's dynamic relaxation of a fixed-point iteration, with a trust region: how much of each change to take, by the
/// secant rule along the last one. All functions are collective.
class AitkenRelaxation
{
public:
  /// `radius` bounds the first move, in the maximum norm.
  explicit AitkenRelaxation(double radius = HUGE_VAL) : radius(radius) {}

  /// `growth` is the most by which this move may exceed the last.
  double factor_for(const RealVector &change, double growth);

  /// About how far the iterate is from the fixed point at most.
  double remaining(const RealVector &change) const { return std::max(1.0, factor) * largest(change); }

private:
  RealVector previous;
  double factor = 1, radius, last_move = 0;
};
} // namespace eddyheat

#include <eddyheat/coupling/iteration/aitken_relaxation.h>

namespace eddyheat
{
double AitkenRelaxation::factor_for(const RealVector &change, double growth)
{
  if (last_move > 0)
  {
    const RealVector increment = difference(change, previous);
    const double secant = -factor * inner(previous, increment) / inner(increment, increment);
    // The secant is negative where a rise brings more than itself, and then no solution is near.
    factor = secant > 0 ? std::min(secant, std::max(3.0, 2 * factor)) : std::max(1.0, 1.5 * factor);
    // Where the loss drops steeply, as at a Curie point, the secant points far past it: each reversal halves the
    // radius.
    radius = inner(change, previous) < 0 ? last_move / 2 : growth * radius;
  }
  factor = std::min(factor, radius / largest(change));
  last_move = factor * largest(change);
  previous = change;
  return factor;
}
} // namespace eddyheat

#include <eddyheat/heat/preconditioner.h>

#include <eddyheat/base/stopwatch.h>

#include <climits>

namespace eddyheat
{
RealVector HeatPreconditioner::operator()(double inverse_step, const RealVector &residual)
{
  const bool step_is_near = inverse_step <= 1.7 * made_for && made_for <= 1.7 * inverse_step;
  if (is_outdated || !step_is_near || ranks::any(n_fixed != heat.surfaces().fixed().size()))
    renew(inverse_step);
  return heat.without_fixed(factors ? factors->solve(residual) : (*cycle)(residual));
}

void HeatPreconditioner::review(std::optional<int> iterations)
{
  // A steady state's matrix changes most, and is solved least often.
  is_outdated = !iterations || *iterations > (factors ? 6 : heat.is_symmetric() ? 30 : 10) || made_for == 0;
}

void HeatPreconditioner::renew(double inverse_step)
{
  const Stopwatch stopwatch(Activity::preconditioner);
  is_outdated = true; // until it has worked
  if (heat.space().element().dim == 3)
    cycle.emplace(heat.low_order_matrix(inverse_step), 500);
  else if (!heat.is_symmetric())
    cycle.emplace(heat.low_order_matrix(inverse_step), INT_MAX);
  else
  {
    if (!factors)
      factors.emplace(heat.space());
    std::vector<int> fixed;
    for (const auto &[unknown, temperature] : heat.surfaces().fixed())
      fixed.push_back(unknown);
    factors->isolate(fixed);
    heat.for_each_cell_matrix(inverse_step, [&](int cell, const RealVector &matrix) { factors->set(cell, matrix); });
    if (!factors->factorise())
      throw RunError("the heat equation's matrix is singular. Does every heated body lose heat somewhere?");
  }
  made_for = inverse_step;
  n_fixed = heat.surfaces().fixed().size();
  is_outdated = false;
}
} // namespace eddyheat

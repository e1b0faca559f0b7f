#include <eddyheat/heat/preconditioner.h>

namespace eddyheat
{
RealVector HeatPreconditioner::operator()(double inverse_step, const RealVector &residual)
{
  if (!kept[0].suits(inverse_step))
    std::swap(kept[0], kept[1]);
  Inverse &inverse = kept[0];
  if (!inverse.suits(inverse_step) || inverse.is_worn || ranks::any(inverse.n_fixed != heat.surfaces().fixed().size()))
    renew(inverse, inverse_step);
  return heat.without_fixed(inverse.factors ? inverse.factors->solve(residual) : (*inverse.cycle)(residual));
}

void HeatPreconditioner::review(std::optional<int> iterations)
{
  // A steady state's matrix changes most, and is solved least often.
  kept[0].is_worn = !iterations || *iterations > (kept[0].factors ? 6 : 30) || kept[0].inverse_step == 0;
}

void HeatPreconditioner::renew(Inverse &inverse, double inverse_step) const
{
  inverse.is_worn = true; // until it has worked
  if (heat.space().element().dim == 3)
  {
    inverse.cycle.reset();
    inverse.cycle = std::make_unique<MultigridCycle>(heat.low_order_matrix(inverse_step), 500);
  }
  else
  {
    if (!inverse.factors)
      inverse.factors = std::make_unique<CellFactorisation<double>>(heat.space());
    std::vector<int> fixed;
    for (const auto &[unknown, temperature] : heat.surfaces().fixed())
      fixed.push_back(unknown);
    inverse.factors->isolate(fixed);
    heat.for_each_cell_matrix(inverse_step,
                              [&](int cell, const RealVector &matrix) { inverse.factors->set(cell, matrix); });
    if (!inverse.factors->factorise())
      throw RunError("the heat equation's matrix is singular. Does every heated body lose heat somewhere?");
  }
  inverse.inverse_step = inverse_step;
  inverse.n_fixed = heat.surfaces().fixed().size();
  inverse.is_worn = false;
}
} // namespace eddyheat

#include <eddyheat/heat/heat_equation.h>

#include <eddyheat/linalg/conjugate_gradients.h>

static double knob(const char *n, double d)
{
  return getenv(n) ? atof(getenv(n)) : d;
} // KNOB
namespace eddyheat
{
RealVector HeatEquation::precondition(double inverse_step, const RealVector &residual)
{
  const bool step_is_near = inverse_step <= 1.7 * cycles_inverse_step && cycles_inverse_step <= 1.7 * inverse_step;
  if (!cycle || cycle_is_worn || !step_is_near || ranks::any(cycles_fixed != surfaces().fixed().size()))
  {
    cycle.reset();
    // Factors stay sparse on plane meshes.
    cycle = std::make_unique<MultigridCycle>(low_order_matrix(inverse_step), space().element().dim == 2 ? 50000 : 500);
    cycles_inverse_step = inverse_step;
    cycles_fixed = surfaces().fixed().size();
    cycle_is_worn = false;
  }
  return without_fixed((*cycle)(residual));
}

RealVector HeatEquation::solve_linearised(double inverse_step, const RealVector &source, double accuracy)
{
  for (int attempt = 0; attempt < 2; ++attempt)
  {
    RealVector x(source.size());
    double first_energy = 0;
    const std::optional<int> iterations =
        conjugate_gradients<double>([&](const RealVector &v) { return without_fixed(derivative(inverse_step, 1, v)); },
                                    [&](const RealVector &r) { return precondition(inverse_step, r); },
                                    without_fixed(source), x, attempt == 0 ? 100 : 1000,
                                    [&](const Progress &progress)
                                    {
                                      first_energy = progress.iteration == 0 ? progress.error_energy : first_energy;
                                      return progress.error_energy <= accuracy * accuracy * first_energy;
                                    });
    if (knob("DEBUG", 0) > 1)
      printf("  heat degree %d its %d\n", space().element().degree, iterations.value_or(-1)); // KNOB
    // A steady state's matrix changes most, and is solved least often.
    cycle_is_worn = !iterations || *iterations > 30 || inverse_step == 0;
    if (iterations)
      return x;
  }
  throw RunError("the heat equation's linear solver did not converge. Does every heated body lose heat somewhere?");
}

HeatState HeatEquation::solve(const Stage &stage, const PointValues &loss_density, RealVector guess,
                              const Accuracy &accuracy)
{
  fix(guess, stage.time);
  RealVector update;
  double previous_misfit = HUGE_VAL;
  for (int iteration = 0, halvings = 0; iteration < 200; ++iteration)
  {
    HeatState state = evaluate(guess, stage.time, loss_density);
    RealVector implied_rate(guess.size());
    if (stage.inverse_step > 0)
      implied_rate = scaled(stage.inverse_step, difference(state.enthalpy, stage.known));
    const RealVector all_rows = difference(state.rate, implied_rate), residual = without_fixed(all_rows);
    const double misfit = largest(precondition(stage.inverse_step, residual)), unbalanced = total(residual);
    if (!std::isfinite(misfit))
      break;

    state.power_lost += total(all_rows) - unbalanced;
    state.power_stirred += 1e-2 * (total_magnitude(all_rows) + total_magnitude(implied_rate));
    const double moved = std::max({state.power_in, std::abs(state.power_lost), state.power_stirred});
    const double round_off = 1e-12 * largest(guess);
    if (misfit < round_off || (misfit < accuracy.temperature && std::abs(unbalanced) / accuracy.energy <= moved))
    {
      state.rate = std::move(implied_rate);
      return state;
    }

    // An update that made it worse has jumped over a peak of the heat capacity, or overshot: go half way back.
    if (misfit > previous_misfit && misfit > accuracy.temperature && halvings++ < 4)
    {
      update = scaled(0.5, update);
      add(guess, -1.0, update);
      continue;
    }
    halvings = 0;
    previous_misfit = misfit;
    update = solve_linearised(stage.inverse_step, residual, knob("HLIN", 3e-3));
    // From a cold start, radiation's tangent points far too high.
    update = scaled(std::min(1.0, largest(guess) / largest(update)), update);
    add(guess, 1.0, update);
  }
  throw RunError("the heat equation's iteration did not converge");
}

HeatState HeatEquation::with_enthalpy(RealVector temperature, double time, const PointValues &loss_density,
                                      double enthalpy)
{
  HeatState state = evaluate(std::move(temperature), time, loss_density);
  const RealVector shift = without_fixed(RealVector(state.temperature.size(), 1));
  for (int iteration = 0; iteration < 3 && total(shift) > 0; ++iteration)
  {
    add(state.temperature, (enthalpy - total(state.enthalpy)) / total(derivative(1, 0, shift)), shift);
    state = evaluate(state.temperature, time, loss_density);
  }
  return state;
}
} // namespace eddyheat

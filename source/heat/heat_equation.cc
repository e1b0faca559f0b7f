#include <eddyheat/heat/heat_equation.h>

#include <eddyheat/base/stopwatch.h>
#include <eddyheat/linalg/conjugate_gradients.h>

namespace eddyheat
{
RealVector HeatEquation::solve_linearised(double inverse_step, const RealVector &source, double accuracy)
{
  const Stopwatch stopwatch(Activity::heat);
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
    precondition.review(iterations);
    if (iterations)
      return x;
  }
  throw RunError("the heat equation's linear solver did not converge. Does every heated body lose heat somewhere?");
}

RealVector HeatEquation::worn_down(const RealVector &disturbance, double seconds)
{
  return solve_linearised(1 / seconds, derivative(1 / seconds, 0, disturbance), 1e-2);
}

HeatState HeatEquation::start(const PointValues &loss_density)
{
  HeatState state = evaluate(initial_temperature(), 0, loss_density);
  RealVector held = state.temperature;
  fix(held, 0);
  state.is_before_jump = largest(difference(held, state.temperature)) > 1e-9 * largest(held);
  return state;
}

HeatEquation::Iterate HeatEquation::iterate(const Stage &stage, const PointValues &loss_density, RealVector temperature)
{
  HeatState state = evaluate(std::move(temperature), stage.time, loss_density);
  RealVector implied_rate(state.rate.size());
  if (stage.inverse_step > 0)
    implied_rate = scaled(stage.inverse_step, difference(state.enthalpy, stage.known));
  const RealVector all_rows = difference(state.rate, implied_rate);
  RealVector residual = without_fixed(all_rows);
  state.power_lost += total(difference(all_rows, residual));
  state.power_stirred += 1e-2 * (total_magnitude(all_rows) + total_magnitude(implied_rate));
  state.rate = std::move(implied_rate);
  return {std::move(state), std::move(residual)};
}

/// The residual's component along the update falls as the step grows, since the enthalpy rises with the temperature.
/// If the whole step takes it far below zero, as across a peak of the heat capacity, bisection finds its zero.
HeatEquation::Iterate HeatEquation::search_along(const Stage &stage, const PointValues &loss_density,
                                                 const Iterate &from, const RealVector &update)
{
  const double slack = 0.5 * inner(update, from.residual);
  // From a cold start, radiation's tangent points far too high.
  double low = 0, high = std::min(1.0, largest(from.state.temperature) / largest(update));
  for (int bisections = 0;; ++bisections)
  {
    const double share = bisections == 0 ? high : (low + high) / 2;
    RealVector temperature = from.state.temperature;
    add(temperature, share, update);
    Iterate next = iterate(stage, loss_density, std::move(temperature));
    const double along = inner(update, next.residual);
    if ((along >= -slack && (bisections == 0 || along <= slack)) || bisections == 30)
      return next;
    (along > 0 ? low : high) = share;
  }
}

HeatState HeatEquation::solve(const Stage &stage, const PointValues &loss_density, RealVector guess,
                              const Accuracy &accuracy)
{
  const Stopwatch stopwatch(Activity::heat);
  fix(guess, stage.time);
  Iterate now = iterate(stage, loss_density, std::move(guess));
  for (int iteration = 0; iteration < 200; ++iteration)
  {
    const HeatState &state = now.state;
    const double misfit = largest(precondition(stage.inverse_step, now.residual));
    if (!std::isfinite(misfit))
      break;
    const double moved = std::max({state.power_in, std::abs(state.power_lost), state.power_stirred});
    const bool balances = std::abs(total(now.residual)) / accuracy.energy <= moved;
    if (misfit < (balances ? accuracy.temperature : 0) + 1e-12 * largest(state.temperature))
      return state;
    now = search_along(stage, loss_density, now, solve_linearised(stage.inverse_step, now.residual, 3e-3));
  }
  throw RunError("the heat equation's iteration did not converge.");
}

RealVector HeatEquation::fitted_to(const PointValues &density, Stage stage, const PointValues &loss_density,
                                   RealVector temperature, double accuracy)
{
  stage.known = tested(density);
  add(stage.known, -1 / stage.inverse_step, evaluate(temperature, stage.time, loss_density).rate);
  return solve(stage, loss_density, std::move(temperature), {accuracy, HUGE_VAL}).temperature;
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

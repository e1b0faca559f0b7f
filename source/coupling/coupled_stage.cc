#include <eddyheat/coupling/coupled_stage.h>

namespace eddyheat
{
HeatState solve_coupled(Model &model, const Stage &stage, RealVector guess, const Targets &targets, Effort &effort)
{
  // A time step that does not settle soon is better shortened; a steady state has no such way out.
  const int most_iterations = stage.inverse_step > 0 && !model.problem.time.step ? 12 : 100;
  ++effort.stages;
  RealVector previous_change;
  double relaxation = 1;
  for (int iteration = 0; iteration < most_iterations; ++iteration)
  {
    ++effort.coupling_iterations;
    effort.field_solves += model.follow(guess, stage.time, iteration == 0 ? targets.drift() : 0) ? 1 : 0;
    HeatState state = model.heat->solved.solve(stage, model.loss_density(), guess,
                                               {targets.newton(stage.inverse_step), Targets::energy});
    if (model.drift(state.temperature, stage.time) <= targets.drift())
      return state;

    // Aitken's relaxation: the secant rule along the last change.
    const RealVector change = difference(state.temperature, guess);
    if (iteration > 0)
    {
      const RealVector turn = difference(change, previous_change);
      const double secant = -relaxation * inner(previous_change, turn) / inner(turn, turn);
      relaxation = secant > 0 ? std::clamp(secant, 0.02, 3.0) : 1;
    }
    add(guess, relaxation, change);
    previous_change = change;
  }
  throw RunError("field and temperature did not settle together.");
}
} // namespace eddyheat

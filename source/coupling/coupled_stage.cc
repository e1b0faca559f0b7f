#include <eddyheat/coupling/coupled_stage.h>

namespace eddyheat
{
HeatState solve_coupled(Model &model, const Stage &stage, RealVector guess, const Targets &targets, Effort &effort)
{
  // A time step that does not settle soon is better shortened; a steady state has no such way out.
  const int most_iterations = stage.inverse_step > 0 && !model.problem.time.step ? 12 : 200;
  ++effort.stages;
  RealVector previous_change;
  double relaxation = 1, reach = HUGE_VAL, last_move = 0;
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
      relaxation = secant > 0 ? std::min(secant, 3.0) : 1;
      // Where the loss drops steeply, as at a Curie point, the secant points far past it: each turn halves the reach.
      reach = inner(change, previous_change) < 0 ? last_move / 2 : 1.5 * reach;
      relaxation = std::min(relaxation, reach / largest(change));
    }
    last_move = relaxation * largest(change);
    add(guess, relaxation, change);
    previous_change = change;
  }
  throw RunError(describe(model.problem.time.origin, "field and temperature did not settle together",
                          stage.inverse_step > 0 ? "Shorten the Step, or smooth the jumps in the properties"
                                                 : "There may be no steady state: run to a long End instead"));
}
} // namespace eddyheat

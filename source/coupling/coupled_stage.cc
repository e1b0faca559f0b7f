#include <eddyheat/coupling/coupled_stage.h>

#include <eddyheat/coupling/runaway.h>
#include <eddyheat/coupling/thermostat.h>

namespace eddyheat
{
namespace
{
/// Aitken's relaxation: how much of each change to take, by the secant rule along the last one.
class Relaxation
{
public:
  explicit Relaxation(double reach) : reach(reach) {}

  /// `growth` is the most by which this move may exceed the last.
  double factor_for(const RealVector &change, double growth)
  {
    if (last_move > 0)
    {
      const RealVector turn = difference(change, previous);
      const double secant = -factor * inner(previous, turn) / inner(turn, turn);
      // The secant is negative where a rise brings more than itself, and then no solution is near.
      factor = secant > 0 ? std::min(secant, std::max(3.0, 2 * factor)) : std::max(1.0, 1.5 * factor);
      // Where the loss drops steeply, as at a Curie point, the secant points far past it: each turn halves the reach.
      reach = inner(change, previous) < 0 ? last_move / 2 : growth * reach;
    }
    factor = std::min(factor, reach / largest(change));
    last_move = factor * largest(change);
    previous = change;
    return factor;
  }

  /// About how far the guess is from the solution at most.
  double remaining(const RealVector &change) const { return std::max(1.0, factor) * largest(change); }

private:
  RealVector previous;
  double factor = 1, reach, last_move = 0;
};
} // namespace

HeatState solve_coupled(Study &study, const Stage &stage, RealVector guess, bool is_checked)
{
  Model &model = study.model();
  const bool is_steady = stage.inverse_step == 0;
  // A time step that does not settle soon is better shortened; a steady state has no such way out.
  const int most_iterations = !is_steady && !study.problem.time.step ? 12 : 200;
  ++study.effort.stages;
  // There may be several steady states. Short moves find the one that the part would warm up to.
  Relaxation relaxation(is_steady ? 20 : HUGE_VAL);
  const double least_roughness = is_checked ? 0 : std::min(study.targets.drift() / 2, study.targets.field / 50);
  double drift = 0;
  RealVector change;
  for (int iteration = 0; iteration < most_iterations; ++iteration)
  {
    ++study.effort.coupling_iterations;
    const double moved = is_steady && iteration > 0 ? model.drift(guess, stage.time) : 0;
    // What drift is left after an iteration has either sign, while that of a field kept from earlier adds up.
    const double allowed_drift = (is_checked || iteration == 0 ? 1 : 3) * study.targets.drift();
    // The field need be no better than its guess. But over a great rise its error would keep the iteration astir.
    const double foreseen = is_steady || iteration > 2 ? 0 : iteration == 0 ? 0.3 * study.guess_drift : 0.02 * drift;
    study.follow(guess, stage.time, study.generator.before(stage.time), iteration == 0 ? allowed_drift : 0,
                 foreseen > allowed_drift ? std::min(foreseen, 0.01) : least_roughness);
    HeatState state = model.heat->solved.solve(stage, model.loss_density(), guess,
                                               {study.targets.newton(stage.inverse_step), Targets::energy});
    const std::optional<RealVector> by_thermostat = regulate(study, stage, state);
    drift = model.drift(state.temperature, stage.time);
    if (iteration == 0)
      study.guess_drift = drift;
    change = difference(state.temperature, guess);
    // At a Curie point a thousandth of a kelvin is a drift, and a steady temperature feels the solvers' last digits.
    const bool stands_still = is_steady && iteration > 1 && relaxation.remaining(change) < study.targets.space / 100;
    if (!by_thermostat && (drift <= allowed_drift || stands_still))
    {
      if (is_steady)
        refuse_runaway(model, state.temperature, RealVector(change.size()));
      return state;
    }

    if (by_thermostat)
      add(change, 1.0, *by_thermostat);
    if (is_steady)
      refuse_runaway(model, guess, change);
    add(guess,
        drift > allowed_drift ? relaxation.factor_for(change, is_steady ? std::clamp(0.25 / moved, 0.5, 3.0) : 1.5) : 1,
        change);
  }
  const char *mend =
      study.problem.time.step
          ? "Shorten the Step, or smooth the jumps in the properties"
          : "Smooth the jumps in the properties, or limit the current of a coil whose core passes its Curie point";
  throw RunError(describe(model.heat->solved.region_of_largest(change).origin,
                          "field and temperature did not settle together here",
                          is_steady ? "There may be no steady state: run to a long End instead" : mend));
}
} // namespace eddyheat

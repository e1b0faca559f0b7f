#include <eddyheat/coupling/gauss_seidel.h>

#include <eddyheat/coupling/runaway.h>
#include <eddyheat/coupling/thermostat.h>

namespace eddyheat
{
namespace
{
/// Their equation (16): the field stays, and its loss takes the conductivity of the new temperature.
HeatState heat_with_present_field(Study &study, const Stage &stage, RealVector temperature)
{
  Model &model = study.model();
  const double allowed = std::min(study.targets.newton(stage.inverse_step), study.problem.coupling.tolerance / 100);
  double share = 1, last_change = HUGE_VAL;
  RealVector change;
  for (int round = 0; round < 200; ++round)
  {
    const bool has_moved = round > 0 && model.is_on();
    HeatState state = model.heat->solved.solve(
        stage,
        has_moved ? model.field->loss_density_at(model.felt(temperature, stage.time), stage.time)
                  : model.loss_density(),
        temperature, {allowed, Targets::energy});
    change = difference(state.temperature, temperature);
    if (largest(change) <= 3 * allowed || model.drift(state.temperature, stage.time) == 0)
      return state;
    share /= largest(change) > 0.7 * last_change && share > 0.1 ? 2 : 1;
    last_change = largest(change);
    add(temperature, share, change);
  }
  throw RunError(describe(model.heat->solved.region_of_largest(change).origin,
                          "the loss of one field did not settle with its temperature here",
                          "Shorten the Step, or choose the accelerated Scheme"));
}
} // namespace

HeatState solve_gauss_seidel(Study &study, const Stage &stage, RealVector start)
{
  const bool is_steady = stage.inverse_step == 0;
  const int most_iterations = !is_steady && !study.problem.time.step ? 30 : 200;
  ++study.effort.stages;
  RealVector temperature = std::move(start), change;
  for (int number = 1; number <= most_iterations; ++number)
  {
    ++study.effort.coupling_iterations;
    study.follow(temperature, stage.time, study.generator.before(stage.time));
    HeatState state = heat_with_present_field(study, stage, temperature);
    const bool is_held = !regulate(study, stage, state);
    change = difference(state.temperature, temperature);
    study.iterations.push_back({stage.time, number, largest(change)});
    const bool has_settled = number >= 2 && is_held && largest(change) <= study.problem.coupling.tolerance;
    if (is_steady && has_settled)
      refuse_runaway(study.model(), state.temperature, RealVector(change.size()));
    if (has_settled)
      return state;
    temperature = std::move(state.temperature);
  }
  throw RunError(describe(
      study.model().heat->solved.region_of_largest(change).origin, "the Gauss-Seidel iteration did not converge here",
      is_steady ? "Choose the accelerated Scheme" : "Shorten the Step, or choose the accelerated Scheme"));
}
} // namespace eddyheat

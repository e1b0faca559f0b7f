#include <eddyheat/coupling/diagnostics/runaway.h>
#include <eddyheat/coupling/iteration/aitken_relaxation.h>
#include <eddyheat/coupling/iteration/coupling_scheme.h>

namespace eddyheat
{
namespace
{
/// A time step that does not converge soon is better shortened. A fixed one and a steady state have no such way out.
constexpr int most_accelerated_in_adaptive_step = 12, most_accelerated_iterations = 200;

/// There may be several steady states. Short moves find the one that the part would warm up to: at first so many
/// kelvin, and then as far as changes the materials by this share.
constexpr double first_steady_move = 20, steady_drift_per_move = 0.25;

/// What drift is left after an iteration has either sign, while that of a field kept from an earlier stage adds up. So
/// the first may be this many times as large.
constexpr double leeway_after_iteration = 3;

/// The field need be no better than its iterate. The drift that is still to come is foreseen as these shares of the
/// last stage's and of the last iteration's, up to a limit.
constexpr double share_of_last_stage = 0.3, share_of_last_iteration = 0.02, most_roughness = 0.01;

class AcceleratedScheme : public CouplingScheme
{
public:
  AcceleratedScheme(AdaptiveDiscretisation &discretisation, const ErrorBudget &budget)
      : discretisation(discretisation), budget(budget)
  {
  }

  RealVector begin(const Stage &stage, const RealVector &, RealVector extrapolated, bool checked) override
  {
    relaxation = AitkenRelaxation(stage.is_steady() ? first_steady_move : HUGE_VAL);
    is_checked = checked;
    return extrapolated;
  }

  FieldAccuracy field_accuracy(const Stage &stage, const CouplingIterate &iterate) override
  {
    const int number = iterate.number;
    moved = stage.is_steady() && number > 0 ? discretisation.discrete().drift(iterate.temperature, stage.time) : 0;
    allowed_drift = (is_checked || number == 0 ? 1 : leeway_after_iteration) * budget.drift();
    // Over the great rise to a steady state, or late in a stage, a rough field would keep the iteration from
    // converging.
    const double foreseen = stage.is_steady() || number > 2 ? 0
                            : number == 0                   ? share_of_last_stage * guess_drift
                                                            : share_of_last_iteration * drift;
    const double least_roughness = is_checked ? 0 : std::min(budget.drift() / 2, budget.field / 50);
    return {number == 0 ? allowed_drift : 0,
            foreseen > allowed_drift ? std::min(foreseen, most_roughness) : least_roughness};
  }

  HeatState solve_heat(const Stage &stage, const RealVector &guess) override
  {
    DiscreteProblem &discrete = discretisation.discrete();
    return discrete.heat->solved.solve(stage, discrete.loss_density(), guess,
                                       {budget.newton(stage.inverse_step), ErrorBudget::energy});
  }

  bool has_converged(const Stage &stage, const CouplingIterate &iterate) override
  {
    drift = discretisation.discrete().drift(iterate.state.temperature, stage.time);
    if (iterate.number == 0)
      guess_drift = drift;
    // At a Curie point a thousandth of a kelvin is a drift, and a steady temperature shows the solvers' last digits.
    const bool is_stationary =
        stage.is_steady() && iterate.number > 1 && relaxation.remaining(iterate.change) < budget.space / 100;
    return !iterate.by_thermostat && (drift <= allowed_drift || is_stationary);
  }

  RealVector next(const Stage &stage, CouplingIterate &iterate) override
  {
    RealVector &change = iterate.change;
    if (iterate.by_thermostat)
      add(change, 1.0, *iterate.by_thermostat);
    if (stage.is_steady())
      refuse_runaway(discretisation.discrete(), iterate.temperature, change);
    const bool has_fixed_step = discretisation.problem().time.step.has_value();
    if (iterate.number + 1 ==
        (stage.is_steady() || has_fixed_step ? most_accelerated_iterations : most_accelerated_in_adaptive_step))
      throw RunError(describe(discretisation.discrete().heat->solved.region_of_largest(change).origin,
                              "field and temperature did not settle together here",
                              stage.is_steady() ? "There may be no steady state: run to a long End instead"
                              : has_fixed_step  ? "Shorten the Step, or smooth the jumps in the properties"
                                                : "Smooth the jumps in the properties, or limit the current of a coil "
                                                  "whose core passes its Curie point"));
    const double growth = stage.is_steady() ? std::clamp(steady_drift_per_move / moved, 0.5, 3.0) : 1.5;
    add(iterate.temperature, drift > allowed_drift ? relaxation.factor_for(change, growth) : 1, change);
    return std::move(iterate.temperature);
  }

private:
  AdaptiveDiscretisation &discretisation;
  const ErrorBudget &budget;
  AitkenRelaxation relaxation;
  bool is_checked = false;
  double allowed_drift = 0;
  double moved = 0, drift = 0; ///< of the materials: by the last move, and by the last solve of the heat
};
} // namespace

std::unique_ptr<CouplingScheme> accelerated_scheme(AdaptiveDiscretisation &discretisation, const ErrorBudget &budget)
{
  return std::make_unique<AcceleratedScheme>(discretisation, budget);
}
} // namespace eddyheat

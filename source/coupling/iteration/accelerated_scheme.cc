#include <eddyheat/coupling/diagnostics/runaway.h>
#include <eddyheat/coupling/iteration/aitken_relaxation.h>
#include <eddyheat/coupling/iteration/coupling_scheme.h>

#include <utility>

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

/// So many iterations of a stage take one Newton step of the field each. Later ones solve it fully.
constexpr int most_single_steps = 5;

/// From one iteration's change to the next: no better is relied on.
constexpr double least_contraction = 0.1;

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
    const DiscreteProblem &discrete = discretisation.discrete();
    moved = stage.is_steady() && number > 0 ? discrete.drift(iterate.temperature, stage.time) : 0;
    const bool keeps_field = number == 0 || (is_predicted && is_settled);
    allowed_drift = (is_checked || keeps_field ? 1 : leeway_after_iteration) * budget.drift();
    is_first = number == 0 && !stage.is_steady();
    // Over the great rise to a steady state a rough field would keep the iteration from converging.
    return {keeps_field ? allowed_drift : 0, !stage.is_steady() && number < most_single_steps};
  }

  HeatState solve_heat(const Stage &stage, const RealVector &guess) override
  {
    DiscreteProblem &discrete = discretisation.discrete();
    HeatEquation &equation = discrete.heat->solved;
    // What a rough solve by multigrid leaves is uneven along an even surface, and would seed bands at a Curie point.
    const bool is_factorised = discrete.mesh.dim() == 2 && equation.is_symmetric();
    is_predicted = is_first && has_iterated && discrete.is_on() && is_factorised && !has_hold;
    return is_predicted ? equation.predict(stage, discrete.loss_density(), guess)
                        : equation.solve(stage, discrete.loss_density(), guess,
                                         {budget.newton(stage.inverse_step), ErrorBudget::energy,
                                          is_factorised ? budget.linear_range() : 0});
  }

  bool has_converged(const Stage &stage, const CouplingIterate &iterate) override
  {
    const DiscreteProblem &discrete = discretisation.discrete();
    const double of_newton = discrete.is_on() ? discrete.field->solution().iteration_error : 0;
    const double change = largest(iterate.change), power = iterate.state.power_in;
    const double contraction = std::max(least_contraction, change / std::exchange(last_change, change)),
                 to_come = contraction < 1 ? contraction / (1 - contraction) : HUGE_VAL,
                 power_change = std::abs(power - std::exchange(last_power, power));
    const bool has_faded = iterate.number > 0 && !stage.is_steady() &&
                           of_newton <= (is_checked ? allowed_drift : budget.field / 3) &&
                           to_come * change <= budget.coupling() && to_come * power_change <= allowed_drift * power;
    is_settled = has_faded ||
                 (of_newton <= allowed_drift && discrete.drift(iterate.state.temperature, stage.time) <= allowed_drift);
    if (iterate.number == 0)
      has_iterated = !is_settled;
    // At a Curie point a thousandth of a kelvin is a drift, and a steady temperature shows the solvers' last digits.
    const bool is_stationary =
        stage.is_steady() && iterate.number > 1 && relaxation.remaining(iterate.change) < budget.space / 100;
    return !iterate.by_thermostat && !is_predicted && (is_settled || is_stationary);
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
    add(iterate.temperature, is_settled ? 1 : relaxation.factor_for(change, growth), change);
    return std::move(iterate.temperature);
  }

private:
  AdaptiveDiscretisation &discretisation;
  const ErrorBudget &budget;
  AitkenRelaxation relaxation;
  bool is_checked = false;
  double allowed_drift = 0;
  double moved = 0;                       ///< the drift of the materials by the last move
  double last_change = 0, last_power = 0; ///< K and W, of the last iteration
  bool is_settled = false;                ///< whether the field fits its temperature

  /// If the last stage has needed a second field, this one's first heat is only predicted.
  bool has_iterated = false, is_first = false, is_predicted = false;
  const bool has_hold = std::any_of(discretisation.problem().coils.begin(), discretisation.problem().coils.end(),
                                    [](const Coil &coil) { return coil.hold.has_value(); });
};
} // namespace

std::unique_ptr<CouplingScheme> accelerated_scheme(AdaptiveDiscretisation &discretisation, const ErrorBudget &budget)
{
  return std::make_unique<AcceleratedScheme>(discretisation, budget);
}
} // namespace eddyheat

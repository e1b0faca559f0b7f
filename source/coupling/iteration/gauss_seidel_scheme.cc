#include <eddyheat/coupling/iteration/coupling_scheme.h>

namespace eddyheat
{
namespace
{
/// A time step that does not converge soon is better shortened. A fixed one and a steady state have no such way out.
constexpr int most_iterations_in_adaptive_step = 30, most_iterations = 200;

class GaussSeidelScheme : public CouplingScheme
{
public:
  GaussSeidelScheme(AdaptiveDiscretisation &discretisation, const ErrorBudget &budget)
      : discretisation(discretisation), problem(discretisation.problem()), budget(budget)
  {
  }

  RealVector begin(const Stage &, const RealVector &at_start, RealVector, bool) override { return at_start; }

  FieldAccuracy field_accuracy(const Stage &, const CouplingIterate &) override { return {}; }

  /// Their equation (16): the field stays, and its loss takes the conductivity of the new temperature.
  HeatState solve_heat(const Stage &stage, const RealVector &guess) override
  {
    DiscreteProblem &discrete = discretisation.discrete();
    const double allowed = std::min(budget.newton(stage.inverse_step), problem.coupling.tolerance / 100);
    double relaxation = 1, last_change = HUGE_VAL;
    RealVector temperature = guess, change;
    for (int round = 0; round < most_iterations; ++round)
    {
      const bool has_moved = round > 0 && discrete.is_on();
      HeatState state = discrete.heat->solved.solve(
          stage,
          has_moved ? discrete.field->loss_density_at(discrete.thermal_state(temperature, stage.time), stage.time)
                    : discrete.loss_density(),
          temperature, {allowed, ErrorBudget::energy});
      change = difference(state.temperature, temperature);
      if (largest(change) <= 3 * allowed || discrete.drift(state.temperature, stage.time) == 0)
        return state;
      relaxation /= largest(change) > 0.7 * last_change && relaxation > 0.1 ? 2 : 1;
      last_change = largest(change);
      add(temperature, relaxation, change);
    }
    throw failure(stage, change, "the loss of one field did not settle with its temperature here");
  }

  bool has_converged(const Stage &stage, const CouplingIterate &iterate) override
  {
    iterations.push_back({stage.time, iterate.number + 1, largest(iterate.change)});
    return iterate.number >= 1 && !iterate.by_thermostat && iterations.back().change <= problem.coupling.tolerance;
  }

  RealVector next(const Stage &stage, CouplingIterate &iterate) override
  {
    if (iterate.number + 1 ==
        (stage.is_steady() || problem.time.step ? most_iterations : most_iterations_in_adaptive_step))
      throw failure(stage, iterate.change, "the Gauss-Seidel iteration did not converge here");
    return iterate.state.temperature;
  }

private:
  RunError failure(const Stage &stage, const RealVector &change, const std::string &cause) const
  {
    return RunError(describe(discretisation.discrete().heat->solved.region_of_largest(change).origin, cause,
                             stage.is_steady() ? "Choose the accelerated Scheme"
                                               : "Shorten the Step, or choose the accelerated Scheme"));
  }

  AdaptiveDiscretisation &discretisation;
  const Case &problem;
  const ErrorBudget &budget;
};
} // namespace

std::unique_ptr<CouplingScheme> gauss_seidel_scheme(AdaptiveDiscretisation &discretisation, const ErrorBudget &budget)
{
  return std::make_unique<GaussSeidelScheme>(discretisation, budget);
}
} // namespace eddyheat

#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/coupling/adaptivity/error_budget.h>
#include <eddyheat/coupling/control/generator.h>
#include <eddyheat/coupling/discrete_problem.h>
#include <eddyheat/coupling/recorder.h>

/// Holds a probe at its set temperature, by a limit on one coil's power that each stage solves for.
///
/// A probe deep under the skin answers late, and holding it exactly would swing the power between all and nothing. So
/// what is held is the highest that it would reach at the present power within a few times its `lead`. At rest the two
/// are the same. All functions are collective.
namespace eddyheat
{
/// Sets the generator's lead and its held power for the time 0. The field must be that of the strongest drive.
void initialize_thermostat(DiscreteProblem &discrete, Generator &generator);

/// Takes a stage's solution under the present field. Returns nothing if the held power may stay. Else sets a
/// better one, and returns what that will change in the temperature.
std::optional<RealVector> regulate(DiscreteProblem &discrete, Generator &generator, const ErrorBudget &budget,
                                   double peak_power, const Stage &stage, const HeatState &state);

/// Whether the hold sets the present field's power.
bool is_holding(const DiscreteProblem &discrete);

/// For a stage in which it did: the factor on that loss density with which the enriched equation would meet the hold
/// too. An error at the probe changes the power, and so all other temperatures.
double enriched_power_factor(DiscreteProblem &discrete, const Generator &generator, const Stage &stage,
                             const HeatState &enriched, const PointValues &loss_density);

class ByteArchive;

/// The furthest that a held probe has risen above its set temperature.
class Overshoot
{
public:
  /// Takes the probes' temperatures at the start and the end of a step to that time.
  void advance(const Case &problem, double time, const std::vector<double> &before, const std::vector<double> &after);

  /// Warns if it is more than the tolerance.
  void report(const Case &problem, Recorder &recorder) const;

private:
  friend void serialize(ByteArchive &ar, Overshoot &overshoot);

  double excess = 0, temperature = 0; ///< K
  double time_of_it = 0;
};
} // namespace eddyheat

#include <eddyheat/coupling/transient.h>

#include <eddyheat/base/format.h>
#include <eddyheat/coupling/pass.h>
#include <eddyheat/coupling/rough_data.h>

#include <utility>

namespace eddyheat
{
namespace
{
/// Tightens the targets of those causes of a missed tolerance that the case lets it mend. False if there are none.
bool tighten(Study &study, const TemperatureErrors &errors)
{
  const Case &problem = study.problem;
  Targets &targets = study.targets;
  const double for_steps =
      targets.temperature - (problem.time.step ? 0 : std::min(errors.of_mesh, 0.6 * targets.temperature));
  const bool steps = !problem.time.step && errors.of_steps > for_steps;
  const bool mesh = problem.mesh.refinement != Refinement::none &&
                    errors.of_mesh > (problem.time.step ? 1 : 0.6) * targets.temperature;
  if (steps)
  {
    // The error at the end is of one order less than that of a step.
    const double order = TimeStep::error_order(problem.time.scheme);
    targets.step *= std::pow(0.7 * for_steps / errors.of_steps, order / (order - 1));
  }
  if (mesh)
  {
    targets.space *= std::max(0.25, 0.4 * targets.temperature / errors.of_mesh);
    study.expect_rise(0);
  }
  return steps || mesh;
}

/// Lets the next pass choose its steps and its mesh for the peaks. False if this one has, or if it may choose neither.
bool anticipate_peaks(Study &study, const Pass::Miss &miss)
{
  std::vector<Interval> &periods = study.peak_periods;
  const bool was_anticipated = std::any_of(periods.begin(), periods.end(),
                                           [time = miss.errors.time](const Interval &period)
                                           { return period.lower <= time && time <= period.upper; });
  periods.insert(periods.end(), miss.peak_periods.begin(), miss.peak_periods.end());
  const Case &problem = study.problem;
  return !miss.peak_periods.empty() && !was_anticipated &&
         (!problem.time.step ||
          (problem.mesh.refinement != Refinement::none && miss.errors.of_mesh > study.targets.space));
}
} // namespace

void run_transient(Study &study, Recorder &recorder, Archive *checkpoint)
{
  constexpr int most_starts = 5;
  const Case &problem = study.problem;
  const auto goes_on = [&](const Pass::Miss &miss)
  {
    const TemperatureErrors &errors = miss.errors;
    const double kelvin = errors.whole;
    if (study.starts < most_starts && (anticipate_peaks(study, miss) || tighten(study, errors)))
    {
      ++study.starts;
      study.start_again((miss.peak_periods.empty() ? "the temperatures' estimated error at "
                                                   : "the estimated error of the peak at ") +
                            rounded(errors.time, 6) + " s is " + rounded(kelvin) + " K",
                        recorder);
      return false;
    }
    if (!problem.time.step || errors.of_mesh > study.targets.temperature)
      study.miss_temperature_tolerance(errors.time, kelvin, recorder);
    if (problem.time.step && errors.of_steps > errors.of_mesh / 4 && !std::exchange(study.warned_of_steps, true))
      recorder.warn(describe(problem.time.origin,
                             "with this Step the temperatures' estimated error at " + rounded(errors.time, 6) +
                                 " s is " + rounded(kelvin) + " K, above the tolerance of " +
                                 rounded(study.targets.temperature) + " K",
                             "Shorten the Step, or leave it out"));
    return true;
  };
  if (checkpoint != nullptr && !Pass::is_in(*checkpoint))
    checkpoint = nullptr;
  if (checkpoint == nullptr)
    resolve_initial_temperature(study, recorder);
  while (!Pass(study, recorder, checkpoint).run(goes_on))
    checkpoint = nullptr;
}
} // namespace eddyheat

#pragma once

#include <eddyheat/coupling/postprocess/output_scheduler.h>
#include <eddyheat/coupling/time/time_stepper.h>

namespace eddyheat
{
/// The loop of time steps, and its restarts. All functions are collective.
struct TimeLoop
{
  /// To the end, from the start or from a checkpoint that TimeStepper::is_in().
  void run(Archive *checkpoint);

  AdaptiveDiscretisation &discretisation;
  SolverStatistics &statistics;
  ErrorControl &error_control;
  OutputScheduler &output;
  Recorder &recorder;
  std::function<void()> prepare_start; ///< makes the first mesh, before the physics are initialised
  std::function<std::unique_ptr<TimeStepper>()> make_stepper;
  Recorder::Save save_settings; ///< enough to start again from the time 0 without losing the refinement

private:
  std::unique_ptr<TimeStepper> start();
  std::unique_ptr<TimeStepper> resume(Archive &checkpoint);
  Restart integrate(TimeStepper &stepper);
  void offer_checkpoint(TimeStepper &stepper);
};

/// Throws RunError if a run that is not over has taken as many steps as it may.
void require_steps_left(const Case &problem, int steps, double time);
} // namespace eddyheat

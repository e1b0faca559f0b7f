#pragma once

#include <eddyheat/coupling/adaptivity/error_control.h>
#include <eddyheat/coupling/postprocess/output_scheduler.h>

namespace eddyheat
{
/// Chooses and judges the steps of one start of the TimeLoop. It is made when the physics hold the state to go on from.
/// All functions are collective.
class TimeStepper
{
public:
  virtual ~TimeStepper() = default;

  /// The accepted solution.
  virtual OutputState output() const = 0;
  virtual double time() const = 0;
  virtual bool is_over() const = 0;

  /// Solves the next step, again on finer meshes if it asks for them. False if it is rejected; the next attempt is
  /// shorter.
  virtual bool attempt_step() = 0;

  /// Follows the physics' accept().
  virtual void accept_step() = 0;

  /// Once the accepted solution is on record.
  virtual Restart check_tolerances() { return std::nullopt; }
  virtual void prepare_next_step() {}

  /// Says what does not hold for a run that goes on from the last checkpoint.
  virtual void finish() {}

  /// Saves or restores it.
  virtual void serialize(Archive &archive) = 0;

  /// Whether a checkpoint has a time after the start to go on from.
  static bool is_in(const Archive &checkpoint) { return checkpoint.has(heat_block) || checkpoint.has(field_block); }

protected:
  /// The checkpoint format fixes these names.
  static constexpr const char *heat_block = "pass", *field_block = "time of the field";
};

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

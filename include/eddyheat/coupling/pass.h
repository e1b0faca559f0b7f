#pragma once

#include <eddyheat/coupling/chronicle.h>
#include <eddyheat/coupling/finish_line.h>
#include <eddyheat/coupling/overshoot.h>
#include <eddyheat/coupling/remeshing.h>
#include <eddyheat/coupling/step_control.h>

namespace eddyheat
{
/// One attempt at a whole run over time: the loop of its steps. All functions are collective.
class Pass
{
public:
  /// Whether a checkpoint has more than the study's mesh.
  static bool is_in(const Archive &checkpoint);

  /// From the start, or from such a checkpoint.
  Pass(Study &study, Recorder &recorder, Archive *checkpoint);

  /// Temperatures whose estimated errors are above the tolerance.
  struct Miss
  {
    TemperatureErrors errors;
    std::vector<Interval> peak_periods; ///< if it is peaks before the present time: when those may have come
  };

  /// Runs to the end, or to a check with a miss after which it `goes_on` no further.
  bool run(const std::function<bool(const Miss &)> &goes_on);

private:
  bool is_over() const { return met_condition || course.state.time >= problem.time.end; }

  Course start();
  std::optional<Trial> try_step(double end);
  double size_of_error(const Trial &trial);
  PeakTracker::Step readings_in(const TimeStep &step, const Thermometer::Readings &at_end) const;
  bool aims_at_peak(const PeakTracker::Step &step);
  std::optional<Course> estimate(const Trial &trial, double next_check);
  void retreat(double end, const RunError &cause);
  void accept(const TimeStep &step, Course next);
  Thermometer::Readings read(const HeatState &state) const;
  TemperatureErrors judge(const PeakTracker::Step &step);
  std::optional<Miss> miss(const TemperatureErrors &errors) const;

  void record_start();
  void record(const TemperatureErrors &errors, bool is_reported, bool is_last);
  void remark_on_end();
  void keep(Archive &archive);
  void offer_checkpoint();

  Study &study;
  const Case &problem;
  Recorder &recorder;
  StepControl control;
  Course course;
  Thermometer::Readings readings; ///< at the last accepted step
  FinishLine finish_line;
  PeakTracker peaks;
  Overshoot overshoot;
  Chronicle chronicle;
  Remeshing remeshing;
  std::optional<std::string> met_condition; ///< of `Stop when`
};
} // namespace eddyheat

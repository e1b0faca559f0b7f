#pragma once

#include <eddyheat/coupling/figures.h>

namespace eddyheat
{
/// Hands a run's moments to the recorder: the figures of each, and the fields of some.
class Chronicle
{
public:
  explicit Chronicle(Recorder &recorder) : recorder(recorder) {}

  /// For a run that goes on from a moment which is on record already.
  Chronicle(Recorder &recorder, const Case &problem, double time);

  /// The fields go with a moment that `is_reported`, and those along the lines with the last. Then looks for what to
  /// warn of, and treats a missed tolerance of the field as Study does. Collective.
  void record(Study &study, const Moment &moment, bool is_reported, bool is_last);

private:
  void plan_snapshot(const Case &problem, double time);

  Recorder &recorder;
  double next_snapshot = 0, next_switch_off = 0; ///< the earliest times for snapshots
};
} // namespace eddyheat

#pragma once

#include <eddyheat/coupling/figures.h>

namespace eddyheat
{
/// Hands a run's moments to the recorder: the figures of each, and the fields of some.
class Chronicle
{
public:
  explicit Chronicle(Recorder &recorder) : recorder(recorder) {}

  /// The fields go with a moment that `is_checked`, and those along the lines with the last. Then looks for what to
  /// warn of, and treats a missed tolerance of the field as Study does. Collective.
  void record(Study &study, const Moment &moment, bool is_checked, bool is_last);

private:
  Recorder &recorder;
  double next_snapshot = 0;
};
} // namespace eddyheat

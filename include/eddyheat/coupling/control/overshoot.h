#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/coupling/recorder.h>

namespace eddyheat
{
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

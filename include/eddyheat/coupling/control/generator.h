#pragma once

#include <eddyheat/field/excitation.h>

namespace eddyheat
{
/// What the sources are asked for over a run.
class Generator
{
public:
  explicit Generator(const Case &problem);

  /// The times at which a drive, a frequency or the held temperature jumps or kinks.
  const std::vector<double> &breakpoints() const { return all_breakpoints; }

  /// The two differ where a drive jumps. A step ends with the first, and the next one starts with the second.
  Excitation before(double time) const { return beside(time, -1); }
  Excitation after(double time) const { return beside(time, 1); }

  /// Whether a drive reaches zero at that time, or jumps to less than half.
  bool switches_off(double time) const;

  /// The demand at the time when the drives are strongest, with nothing held. The first mesh is made for it, with the
  /// coils where they start.
  Excitation strongest() const;
  /// The run's mean power over that demand's, were the load to stay as it is.
  double duty() const { return mean_share; }
  double last_time_on() const { return last_on; }

  /// The thermostat's: see thermostat.h.
  double held_power = HUGE_VAL, lead = 0;

private:
  Excitation beside(double time, double side) const;
  bool is_power(std::size_t amplitude) const
  {
    return problem.coils[amplitude % problem.coils.size()].drive == Drive::power;
  }

  const Case &problem;
  std::vector<double> all_breakpoints;
  std::vector<double> peaks; ///< of each of a demand's amplitudes
  double strongest_time = 0, mean_share = 1, last_on = 0;
};
} // namespace eddyheat

#pragma once

#include <eddyheat/field/last_period.h>
#include <eddyheat/field/phasors.h>

namespace eddyheat
{
/// The state of the field's time integration at one time.
struct Track
{
  double time; ///< s
  FieldState state;
  FieldSolution solution;
  std::vector<CoilState> ports; ///< of `state`
  std::vector<double> periods;  ///< that each listed frequency has gone through
  LastPeriod last_period;       ///< in the time domain
};

/// An interval to integrate over, with its data.
struct Leg
{
  const ThermalState &start_thermal, &end_thermal; ///< between which it is linear in time
  double end;                                      ///< s
  Demand demand;                                   ///< at the end. Before the time 0 it holds throughout.
  double accuracy;                                 ///< that a steady field would be solved to
};

/// Takes equal steps of BDF2, the first of them implicit Euler: both are L-stable, and a coil's voltage has their order
/// though it is a derivative. `phasors` is left at the end. Collective; may throw RunError.
Track walk(Phasors &phasors, const Case &problem, Track track, const Leg &leg, int n_steps, LinearWork &work);

/// The same for a state without a field, while all sources are off.
Track wait(const Case &problem, Track track, const Leg &leg);

/// The excitation that the solver gets: in the time domain, each drive's value at the state's time. That of a voltage
/// is its mean over `step` seconds, so that a jump need not fall on a step.
Demand felt_demand(const Case &problem, const Demand &demand, const Track &track, double step);

/// Records the state's instantaneous values for its period average.
void remember(const Case &problem, Track &track, const std::vector<double> &powers);
} // namespace eddyheat

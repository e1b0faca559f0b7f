#pragma once

#include <eddyheat/field/fem/solver/fem_field_solver.h>
#include <eddyheat/field/solution.h>

#include <deque>

namespace eddyheat
{
class ByteArchive;

/// Averages the time domain's instantaneous values over the last common period of all frequencies.
class PeriodAverage
{
public:
  struct Record
  {
    double time;                ///< s
    double common, first;       ///< the common periods so far, and those of the first listed frequency
    std::vector<double> powers; ///< of each region, W
    std::vector<CoilState> coils;
  };

  /// Takes the next one, and forgets those that are too old.
  void add(Record record);

  /// Sets the powers and totals to their means, and the ports to their parts at the first listed frequency.
  void write_means(FieldSolution &solution) const;

private:
  friend void serialize(ByteArchive &ar, PeriodAverage &period);

  std::deque<Record> records;
};

/// The state of the field's time integration at one time.
struct FieldTimeState
{
  double time; ///< s
  FieldState state;
  FieldSolution solution;
  std::vector<CoilState> ports; ///< of `state`
  std::vector<double> periods;  ///< that each listed frequency has gone through
  PeriodAverage last_period;    ///< in the time domain
};

/// An interval to integrate over, with its data.
struct TimeInterval
{
  const ThermalState &start_thermal, &end_thermal; ///< between which it is linear in time
  double end;                                      ///< s
  Excitation excitation;                           ///< at the end. Before the time 0 it holds throughout.
  double accuracy;                                 ///< that a steady field would be solved to
};

/// Takes equal steps of BDF2, the first of them implicit Euler: both are L-stable, and a coil's voltage has their order
/// though it is a derivative. `phasors` is left at the end. Collective; may throw RunError.
FieldTimeState integrate_interval(FemFieldSolver &phasors, const Case &problem, FieldTimeState time_state,
                                  const TimeInterval &time_interval, int n_steps, LinearSolveCounts &work);

/// The same for a state without a field, while all sources are off.
FieldTimeState skip_interval(const Case &problem, FieldTimeState time_state, const TimeInterval &time_interval);

/// The excitation that the solver gets: in the time domain, each drive's value at the state's time. That of a voltage
/// is its mean over `step` seconds, so that a jump need not fall on a step.
Excitation applied_excitation(const Case &problem, const Excitation &excitation, const FieldTimeState &time_state,
                              double step);

/// Records the state's instantaneous values for its period average.
void remember(const Case &problem, FieldTimeState &time_state, const std::vector<double> &powers);
} // namespace eddyheat

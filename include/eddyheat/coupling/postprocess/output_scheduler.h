#pragma once

#include <eddyheat/coupling/adaptivity/error_control.h>
#include <eddyheat/coupling/diagnostics/runtime_warnings.h>
#include <eddyheat/coupling/physics/phase_physics.h>

namespace eddyheat
{
/// Hands a run's solutions to the recorder: the results of each, and the fields of some.
class OutputScheduler
{
public:
  /// `phases` is null if no steel transforms.
  OutputScheduler(AdaptiveDiscretisation &discretisation, const FieldPhysics &field, const PhasePhysics *phases,
                  const CouplingScheme &scheme, const Generator &generator, const SolverStatistics &statistics,
                  ErrorControl &error_control, Recorder &recorder);

  /// For a run that goes on from a time which is on record already.
  void resume_at(double time);

  /// The fields go with a solution that is reported, and those along the lines with the last. Then has the warnings and
  /// the field's tolerance checked, which may throw RunError. Collective.
  void record(const OutputState &output);

  RuntimeWarnings warnings;

private:
  bool wants_snapshot(const OutputState &output);

  AdaptiveDiscretisation &discretisation;
  const Case &problem;
  const FieldPhysics &field;
  const PhasePhysics *phases;
  const CouplingScheme &scheme;
  const Generator &generator;
  const SolverStatistics &statistics;
  ErrorControl &error_control;
  Recorder &recorder;
  double interval;                               ///< between snapshots, s
  double next_snapshot = 0, next_switch_off = 0; ///< the earliest times for them
};
} // namespace eddyheat

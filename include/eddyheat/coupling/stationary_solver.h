#pragma once

#include <eddyheat/coupling/postprocess/output_scheduler.h>

namespace eddyheat
{
/// The adaptive solves in which no time passes: whole runs of that kind, and the first mesh of the others. All
/// functions are collective.
struct StationarySolver
{
  /// Refines until interpolating the initial temperature leaves each region's mean well within the tolerance.
  void adapt_to_initial_temperature();

  /// Solves the field at the initial temperature and the strongest drive, refining until it meets its targets or can
  /// get no nearer.
  void adapt_to_initial_field();

  /// With or without a field.
  void run_steady_state(OutputScheduler &output);

  /// A field in the time domain without heat, until its periods are alike.
  void run_until_periodic(SolverStatistics &statistics, OutputScheduler &output, Recorder &recorder);

  AdaptiveDiscretisation &discretisation;
  FieldPhysics &field;
  HeatPhysics &heat;
  const Generator &generator;
  ErrorBudget &budget;
  MeshAdaptivity &adaptivity;
  ErrorControl &error_control;
  std::function<void()> offer_checkpoint; ///< called before each solve
  const Case &problem = discretisation.problem();
};
} // namespace eddyheat

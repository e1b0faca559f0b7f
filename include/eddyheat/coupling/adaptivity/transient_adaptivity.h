#pragma once

#include <eddyheat/coupling/adaptivity/mesh_adaptivity.h>

namespace eddyheat
{
/// Decides within a transient with heat when to estimate the field again, and when to refine and to coarsen.
/// `next_check` is the next time at which the temperatures must meet their tolerance. All functions are collective.
class TransientAdaptivity
{
public:
  /// The field is estimated again once its FieldEstimate::age() is this much.
  static constexpr double greatest_age = 0.05;
  /// For how many refinements within a step the field's error need not fall. At a Curie front each new mesh changes the
  /// temperatures too, so the error wanders. Where giving up would fail the run, it is worth many more.
  static std::size_t field_patience(bool misses_tolerance) { return misses_tolerance ? 12 : 4; }

  TransientAdaptivity(AdaptiveDiscretisation &discretisation, FieldPhysics &field, HeatPhysics &heat,
                      MeshAdaptivity &adaptivity, const ErrorBudget &budget, const SolverStatistics &statistics,
                      bool may_coarsen);

  /// Before the first attempt at a step.
  void begin_step();

  /// Brings the estimates to the attempt's end. Throws RunError if a solve for them fails.
  void estimate(double next_check);

  /// What those estimates ask of the mesh. `near_peak` is PeakTracker::mesh_error_near_peak().
  std::optional<RefinementRequest> request(double next_check, double near_peak);

  /// After each refinement.
  void note_new_mesh();

  /// After an accepted step of that length. The field will be on again up to `last_time_on`.
  void coarsen(double last_step, double next_check, double last_time_on);

  bool has_jumped = false; ///< whether the drives jump at the start of this step

private:
  friend void serialize(ByteArchive &ar, TransientAdaptivity &adaptivity);

  double temperature_excess(double end, double next_check, double near_peak);
  double other_excess() const;

  AdaptiveDiscretisation &discretisation;
  const Case &problem;
  FieldPhysics &field;
  HeatPhysics &heat;
  MeshAdaptivity &adaptivity;
  const ErrorBudget &budget;
  const SolverStatistics &statistics;
  bool may_coarsen;
  StagnationCheck field_stagnation, temperature_stagnation; ///< within one step
  int temperature_refinements = 0;                          ///< likewise
  bool has_new_field_estimate = false;
  double inherited_excess = 0; ///< of the temperature, where refinement did not help
  int last_change = 0;         ///< the step at which the mesh was last changed or looked at
  int last_estimate = 0;       ///< likewise, of the field
};
} // namespace eddyheat

#pragma once

#include <eddyheat/coupling/adaptivity/marking.h>
#include <eddyheat/coupling/physics/heat_physics.h>

namespace eddyheat
{
/// What an error estimate asks of the mesh.
struct RefinementRequest
{
  double excess = 0;         ///< the error over its target, to be brought below 1
  double horizon = HUGE_VAL; ///< as ErrorIndicators::horizon
  bool may_coarsen = false;
  bool may_be_inherited = false; ///< from earlier meshes, so that refining this one would not help
};

/// Nothing if that excess is within its target, or if refinement has stagnated for `patience` cycles.
std::optional<RefinementRequest> request_if_gaining(double excess, StagnationCheck &stagnation, std::size_t patience);

/// The adaptive loop, and the marking of cells by the physics' error indicators. All functions are collective.
class MeshAdaptivity
{
public:
  MeshAdaptivity(AdaptiveDiscretisation &discretisation, const FieldPhysics &field, const HeatPhysics &heat,
                 const ErrorBudget &budget, Recorder &recorder);

  /// Solves on the present mesh, which `is_new` after the first call. Returns the temperature, which is empty without
  /// heat, or nothing to abandon the loop.
  using Solve = std::function<std::optional<RealVector>(bool is_new)>;
  /// Estimates the errors of that solution. Returns nothing if the mesh is to stay.
  using Estimate = std::function<std::optional<RefinementRequest>()>;

  /// Solve, estimate, mark, refine: until the mesh stays. The solution is that at `time`.
  void solve_adaptively(double time, const Solve &solve, const Estimate &estimate);

  /// Refines the fewest cells that hold `refined_share` of these indicators, and coarsens as mark() does. Returns
  /// false, with no change, if the case allows no such mesh.
  bool refine_by(const std::vector<double> &indicators, double refined_share, double coarsened_sum = 0);

  /// Coarsens if that would remove enough of the cells. Returns whether it has.
  bool coarsen(double horizon);

  /// Hands the mesh and its present estimates to the recorder.
  void record_cycle(double time);

  /// Whether the last refinement was given up for Mesh/Maximum unknowns.
  bool is_at_limit() const { return at_limit; }

private:
  bool refine(const RefinementRequest &request);
  bool resolve_thick_skins(const RealVector &temperature, double time);
  std::vector<double> indicators(double horizon) const;
  double coarsened_sum() const;

  AdaptiveDiscretisation &discretisation;
  const Case &problem;
  const FieldPhysics &field;
  const HeatPhysics &heat;
  const ErrorBudget &budget;
  Recorder &recorder;
  bool at_limit = false;
};
} // namespace eddyheat

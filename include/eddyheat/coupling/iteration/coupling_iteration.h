#pragma once

#include <eddyheat/coupling/iteration/coupling_scheme.h>
#include <eddyheat/coupling/physics/field_physics.h>

namespace eddyheat
{
/// The fixed-point iteration that solves field, heat and thermostat together at one time.
class CouplingIteration
{
public:
  CouplingIteration(AdaptiveDiscretisation &discretisation, FieldPhysics &field, Generator &generator,
                    const ErrorBudget &budget, SolverStatistics &statistics);

  /// The field is then the one that heated the result. The other arguments are as for CouplingScheme::begin().
  /// Collective; throws RunError on all ranks if it does not converge, or if there is no steady state.
  HeatState solve(const Stage &stage, const RealVector &at_start, RealVector extrapolated, bool is_checked);

  const std::unique_ptr<CouplingScheme> scheme;

private:
  AdaptiveDiscretisation &discretisation;
  FieldPhysics &field;
  Generator &generator;
  const ErrorBudget &budget;
  SolverStatistics &statistics;
};
} // namespace eddyheat

#pragma once

#include <eddyheat/field/field_equations.h>
#include <eddyheat/field/field_solver.h>
#include <eddyheat/field/superposition.h>

/// Newton's method for a field with saturation or magnetic loss, together with its circuit. Both functions are
/// collective, and throw RunError on all ranks.
namespace eddyheat
{
/// Solves the circuit, and updates the superposition to its currents.
using Obey = std::function<void()>;

/// Improves `state` and `tangents` until the error's energy norm is `accuracy` times the field's. `media` give the
/// linear materials, and `loss_density` says where a change of them counts.
LinearWork solve_nonlinear(FieldEquations &equations, const std::vector<Medium> &media, const PointValues &loss_density,
                           Tangents &tangents, Superposition &state, const Obey &obey, double accuracy);

/// Improves a solution, prolongated to the enriched space, until it nearly solves that space's problem. `tangents` is
/// null if all is linear. A linear field starts from the `corrections` of earlier calls, if given.
void solve_richer(FieldEquations &equations, Tangents *tangents, Superposition &state, const Obey &obey,
                  double accuracy, const RecentSolutions *details = nullptr);
} // namespace eddyheat

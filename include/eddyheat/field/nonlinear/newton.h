#pragma once

#include <eddyheat/field/fem/field_equations.h>
#include <eddyheat/field/fem/superposition.h>
#include <eddyheat/field/field_solver.h>

/// Newton's method for a field with saturation or magnetic loss, together with its circuit. Both functions are
/// collective, and throw RunError on all ranks.
namespace eddyheat
{
/// Solves the circuit, and updates the superposition to its currents.
using CircuitSolve = std::function<void()>;

/// Improves `state` and `tangents` until the error's energy norm is `accuracy` times the field's. `media` give the
/// linear materials, and `loss_density` says where a change of them counts.
LinearSolveCounts solve_nonlinear(FieldEquations &equations, const std::vector<MaterialCoefficients> &media,
                                  const PointValues &loss_density, Linearisation &tangents, Superposition &state,
                                  const CircuitSolve &solve_circuit, double accuracy);

/// Improves a solution, prolongated to the enriched space, until it nearly solves that space's problem. `tangents` is
/// null if all is linear. A linear field starts from the `corrections` of earlier calls, if given.
void solve_enriched(FieldEquations &equations, Linearisation *tangents, Superposition &state,
                    const CircuitSolve &solve_circuit, double accuracy,
                    const SolutionProjection *corrections = nullptr);
} // namespace eddyheat

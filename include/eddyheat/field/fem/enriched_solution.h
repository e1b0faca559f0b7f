#pragma once

#include <eddyheat/field/fem/field_equations.h>
#include <eddyheat/field/fem/superposition.h>

/// The field of one degree more, for the hierarchical error estimate. Both functions are collective, and throw RunError
/// on all ranks.
namespace eddyheat
{
/// Improves a linear solution, prolongated to the enriched space, until it nearly solves that space's problem. It
/// starts from the `corrections` of earlier calls, if given.
void solve_enriched(FieldEquations &equations, Superposition &state, const CircuitSolve &solve_circuit, double accuracy,
                    const SolutionProjection *corrections);

/// The same by Newton's method, with the arguments of solve_nonlinear().
void solve_enriched(FieldEquations &equations, const std::vector<MaterialCoefficients> &media,
                    const PointValues &loss_density, Linearisation &tangents, Superposition &state,
                    const CircuitSolve &solve_circuit, double accuracy);
} // namespace eddyheat

#pragma once

#include <eddyheat/field/fem/field_equations.h>
#include <eddyheat/field/fem/superposition.h>
#include <eddyheat/field/field_solver.h>

/// Newton's method for a field with saturation or magnetic loss, together with its circuit. It is collective, and
/// throws RunError on all ranks.
namespace eddyheat
{
struct NewtonControl
{
  double accuracy;         ///< of the error's energy norm over the field's
  bool is_iterate = false; ///< of an outer iteration, so that one step will do once the field is near
  bool has_moved = false;  ///< whether the operating points have, since the field was solved
};

/// Improves `state` and `tangents`. `media` give the linear materials, and `loss_density` says where a change of them
/// counts.
LinearSolveCounts solve_nonlinear(FieldEquations &equations, const std::vector<MaterialCoefficients> &media,
                                  const PointValues &loss_density, Linearisation &tangents, Superposition &state,
                                  const CircuitSolve &solve_circuit, const NewtonControl &control);
} // namespace eddyheat

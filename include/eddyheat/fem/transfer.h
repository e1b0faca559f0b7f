#pragma once

#include <eddyheat/fem/function_space.h>
#include <eddyheat/linalg/vector.h>

/// Solution transfer of a complex function of any space to the next mesh; exact under refinement. Collective.
namespace eddyheat
{
/// The polynomials' degree must be at least the space's.
void append_function(const FunctionSpace &space, const AdaptiveMesh &mesh, const ComplexVector &function,
                     CellPolynomials &polynomials);

/// Removes and returns the function that was appended last.
ComplexVector take_function(const FunctionSpace &space, const AdaptiveMesh &mesh, CellPolynomials &polynomials);
} // namespace eddyheat

#pragma once

#include <eddyheat/fem/space.h>
#include <eddyheat/linalg/vector.h>

/// Takes a complex function of any space to the next mesh. Refinement keeps it exactly. Both functions are collective.
namespace eddyheat
{
/// The polynomials' degree must be at least the space's.
void append_function(const Space &space, const AdaptiveMesh &mesh, const ComplexVector &function,
                     CellPolynomials &polynomials);

/// Takes the last function that was appended off again.
ComplexVector take_function(const Space &space, const AdaptiveMesh &mesh, CellPolynomials &polynomials);
} // namespace eddyheat

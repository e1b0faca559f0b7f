#pragma once

#include <eddyheat/fem/function_space.h>
#include <eddyheat/fem/material_points.h>
#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
/// Adds the integral of J·v over one of CoarseMesh::windings, without its mirror images, to an extended vector.
///
/// The strands run as a direct current would in a solid of that shape, but are spread evenly. Then J is made free of
/// divergence against the nodal functions of the edges' own degree. Collective; may throw RunError.
void add_traced_winding(int winding, const MaterialPoints &points, const FunctionSpace &edges, RealVector &sums);
} // namespace eddyheat

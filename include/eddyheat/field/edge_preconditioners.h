#pragma once

#include <eddyheat/field/formulation.h>

namespace eddyheat
{
/// AMS on K + ωM, assembled from lowest-order elements on the lattice of the space's nodes. The two spaces have the
/// same unknowns, and their matrices are spectrally equivalent whatever the degree and however flat the cells are
/// (Pazner, Kolev and Dohrmann 2023).
std::unique_ptr<Preconditioner> low_order_ams(const Space &edges, const MaterialPoints &points);

/// Jacobi on the edges, plus Jacobi on the gradients of the nodal functions in conductors (Hiptmair 1998). It stores
/// no matrix.
std::unique_ptr<Preconditioner> hybrid_jacobi(const Space &edges, const MaterialPoints &points);
} // namespace eddyheat

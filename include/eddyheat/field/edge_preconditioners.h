#pragma once

#include <eddyheat/field/formulation.h>

namespace eddyheat
{
/// AMS on K + ωM, assembled from lowest-order elements on the lattice of the space's nodes. The two spaces have the
/// same unknowns, and their matrices are spectrally equivalent whatever the degree and however flat the cells are
/// (Pazner, Kolev and Dohrmann 2023).
std::unique_ptr<Preconditioner> low_order_ams(const Space &edges, const MaterialPoints &points,
                                              bool has_flat_cells = true);

/// Jacobi on the edges, plus Jacobi on the gradients of the nodal functions in conductors (Hiptmair 1998). It stores
/// no matrix.
std::unique_ptr<Preconditioner> hybrid_jacobi(const Space &edges, const MaterialPoints &points);

/// Chebyshev smoothing with that Jacobi round AMS on the lowest degree, all for K + ωM. It takes a fraction of the
/// memory of AMS on the lattice, whose rows are long in skewed cells. But smoothing fails in flat cells.
std::unique_ptr<Preconditioner> two_degrees(const Formulation &formulation, const MaterialPoints &points);

/// Whether most cells are skewed, as split tetrahedra are, and few are flat. Collective.
bool suits_two_degrees(const Space &edges, const MaterialPoints &points);

/// All those leave out the voltages of solid turns. This adds, for each turn, the field that goes with its voltage.
/// Such a pair holds far less energy than the voltage alone, by the turn's impedance over its direct-current
/// resistance.
std::unique_ptr<Preconditioner> with_turns(std::unique_ptr<Preconditioner> on_edges, const Formulation &formulation,
                                           const MaterialPoints &points);

/// Calls `visit(cell, unknown, entry)` for the skin faces' term of the lowest-order elements on the lattice, lumped.
void for_each_skin_entry(const Element &element, const MaterialPoints &points, const Medium &medium,
                         const std::function<void(int, int, Complex)> &visit);
} // namespace eddyheat

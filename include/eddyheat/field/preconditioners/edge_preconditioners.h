#pragma once

#include <eddyheat/field/fem/formulation.h>

namespace eddyheat
{
/// Low-order-refined (LOR) preconditioner: AMS on K + ωM, assembled from lowest-order elements on the lattice of the
/// space's nodes. The two spaces have the same unknowns, and their matrices are spectrally equivalent at any degree and
/// aspect ratio (Pazner, Kolev and Dohrmann 2023).
std::unique_ptr<Preconditioner> low_order_ams(const FunctionSpace &edges, const MaterialPoints &points,
                                              bool has_flat_cells = true);

/// Hiptmair's hybrid smoother (1998), matrix-free: Jacobi on the edges, and on the nodal gradients in conductors.
std::unique_ptr<Preconditioner> hybrid_jacobi(const FunctionSpace &edges, const MaterialPoints &points);

/// Two-level p-multigrid for K + ωM: Chebyshev smoothing with that Jacobi, and AMS at the lowest degree. It needs a
/// fraction of the memory of LOR-AMS, whose rows are long in skewed cells. But the smoother fails in flat cells.
std::unique_ptr<Preconditioner> p_multigrid(const Formulation &formulation, const MaterialPoints &points);

/// Whether most cells are skewed, as split tetrahedra are, and few are flat. Collective.
bool suits_p_multigrid(const FunctionSpace &edges, const MaterialPoints &points);

/// Adds a coarse-space correction for the solid turns' voltages, which the others omit: one mode for each turn, its
/// voltage with the field that it drives. That mode has far less energy than the voltage alone, by the turn's impedance
/// over its DC resistance.
std::unique_ptr<Preconditioner> with_turn_correction(std::unique_ptr<Preconditioner> on_edges,
                                                     const Formulation &formulation, const MaterialPoints &points);

/// Calls `visit(cell, unknown, entry)` for the skin faces' term of the lowest-order elements on the lattice, lumped.
void for_each_skin_entry(const Element &element, const MaterialPoints &points, const MaterialCoefficients &medium,
                         const std::function<void(int, int, Complex)> &visit);
} // namespace eddyheat

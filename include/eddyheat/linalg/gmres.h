#pragma once

#include <eddyheat/linalg/conjugate_gradients.h>

namespace eddyheat
{
/// Restarted GMRES (Saad and Schultz 1986) for a map of complex vectors that is linear over the real numbers only, as
/// the derivative of a saturating field is.
///
/// The preconditioner must approximate the inverse of K + jM, with both parts semidefinite. The residual is then least
/// in a norm near that of (K + M)⁻¹, however uneven the mesh is.
///
/// Improves `x`, whose residual is given, until `done`. Returns the iterations, or nothing if it broke down or
/// reached `most_iterations`. Progress::gained_energy is that of the whole change to `x`.
std::optional<int> gmres(const LinearMap<Complex> &matrix, const LinearMap<Complex> &preconditioner,
                         ComplexVector residual, ComplexVector &x, int most_iterations,
                         const std::function<bool(const Progress &)> &done);
} // namespace eddyheat

#pragma once

#include <eddyheat/meshing/meshing_domain.h>

namespace eddyheat::meshing
{
/// For each side 2d + s of a body's bounds, a heuristic for its loss relative to the side with the most. It goes by the
/// side's area, its distance from the coils, and whether it faces them. All sides of a coil have 1.
std::array<double, 6> exposures(const MeshingDomain &domain, const Label &body);
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/mesh/coarse_mesh.h>
#include <eddyheat/meshing/meshing_domain.h>

namespace eddyheat::meshing
{
/// The core of a 2D domain on the lines of its tensor grid, of which those that cut the longer direction end in the air
/// where no body further on needs them. They all run through the band of bodies that needs the most.
CoarseMesh thinned_grid(const MeshingDomain &domain, const Grid &lines);
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/geometry/coarse_mesh.h>
#include <eddyheat/geometry/scene.h>

namespace eddyheat::meshing
{
/// The core of a 2D domain on the lines of its tensor grid, of which those that cut the longer direction end in the air
/// where no body further on needs them. They all run through the band of bodies that needs the most.
CoarseMesh thinned_grid(const Scene &scene, const Grid &lines);
} // namespace eddyheat::meshing

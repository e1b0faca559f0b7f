#pragma once

#include <eddyheat/geometry/gmsh_mesher.h>

namespace eddyheat::meshing
{
/// The core of any domain from Gmsh's triangles and quadrilaterals, or tetrahedra, with skin layers. Throws
/// MeshingFailure.
Draft unstructured_mesh(const Scene &scene);

/// Gives each zone the skin layers that the most demanding of its labels asks for.
void add_skin_layers(const Scene &scene, ZonedMesh &zoned, const std::vector<double> &levels);
} // namespace eddyheat::meshing

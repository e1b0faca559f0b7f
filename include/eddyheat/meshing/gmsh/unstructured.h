#pragma once

#include <eddyheat/meshing/gmsh/gmsh_mesher.h>

namespace eddyheat::meshing
{
/// The core of any domain from Gmsh's triangles and quadrilaterals, or tetrahedra, with skin layers. Throws
/// MeshingFailure.
MeshWithVolumes unstructured_mesh(const MeshingDomain &domain);

/// Gives each zone the skin layers that the most demanding of its labels asks for.
void add_skin_layers(const MeshingDomain &domain, ZonedMesh &zoned, const std::vector<double> &levels);
} // namespace eddyheat::meshing

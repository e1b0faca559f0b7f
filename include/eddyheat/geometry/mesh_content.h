#pragma once

#include <eddyheat/geometry/trial_reader.h>

namespace eddyheat::meshing
{
/// What Gmsh makes of the case's mesh file: the nodes' `tags` and `coordinates`, and for each dimension from 1 to 3 the
/// groups' `names` and the `blocks` of elements. Throws InputError if it cannot be read. Collective.
nlohmann::json mesh_content(const Case &problem);
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/fem/function_space.h>
#include <eddyheat/mesh/mesh_archive.h>

namespace eddyheat
{
/// Saves or restores vectors of a Lagrange space to round-off, cell by cell. Dual vectors, such as load vectors, are
/// restored unchanged too. Collective.
void serialize_vectors(Archive &archive, const std::string &name, const AdaptiveMesh &mesh, const FunctionSpace &space,
                       const std::vector<std::vector<double> *> &vectors);
} // namespace eddyheat

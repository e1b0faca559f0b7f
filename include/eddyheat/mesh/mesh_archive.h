#pragma once

#include <eddyheat/base/archive.h>
#include <eddyheat/mesh/adaptive_mesh.h>

/// A mesh in a checkpoint. It holds the start mesh itself, which another End, Gmsh or deal.II would make differently.
/// All but key_of() is collective.
namespace eddyheat
{
/// A partition-independent cell id: its coarse cell, its level, and its place there along each direction.
Archive::Key key_of(const Cell &cell);

void save_mesh(Archive &archive, const AdaptiveMesh &mesh);

CoarseMesh restore_start_mesh(Archive &archive);

/// Takes the mesh that was made of that start mesh.
void restore_refinement(Archive &archive, AdaptiveMesh &mesh);

/// Saves or restores a record for each of these own cells.
void serialize_on_cells(Archive &archive, const std::string &name, const AdaptiveMesh &mesh,
                        const std::vector<int> &cells, const std::function<void(int cell, ByteArchive &)> &contents);

/// The degree must be set for restoring too.
void serialize_polynomials(Archive &archive, const std::string &name, const AdaptiveMesh &mesh,
                           CellPolynomials &polynomials);
} // namespace eddyheat

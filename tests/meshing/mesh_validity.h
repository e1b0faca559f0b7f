#pragma once

#include <eddyheat/mesh/coarse_mesh.h>

#include <gtest/gtest.h>

/// Checks of a coarse mesh that share no code with the mesher.
namespace eddyheat::mesh_validity
{
/// Whether Jacobians are positive, cells meet face to face along their whole curved faces, exactly the faces without
/// a neighbour are marked as boundary, every vertex is used, and the edges can be oriented consistently.
testing::AssertionResult is_sound(const CoarseMesh &mesh);

/// Of all of a region's copies.
double region_volume(const CoarseMesh &mesh, int region);

/// The thickness of the cell at a point, in the direction in which it is thinnest.
double thickness_at(const CoarseMesh &mesh, const Vec3 &point);

/// The least and greatest coordinates of the vertices.
std::array<Vec3, 2> extent(const CoarseMesh &mesh);
} // namespace eddyheat::mesh_validity

#pragma once

#include <eddyheat/geometry/coarse_cells.h>

/// The part of a symmetric case that is solved.
namespace eddyheat::meshing
{
/// A plane through the origin, in the coordinates of a mesh.
struct MirrorPlane
{
  Vec3 inwards; ///< a unit vector to the side that is solved
  FaceKind kind;
};

/// Those that a mesh of that dimension has. For a 3D case it may also be that of its plan or its section.
std::vector<MirrorPlane> mirror_planes(const Symmetry &symmetry, Dimension dimension);

/// The angles from the x axis between which the part lies.
Interval angular_range(const Symmetry &symmetry);

/// The box round a box and all its images.
Box with_images(const Symmetry &symmetry, Dimension dimension, Box box);

/// Sets the kind and the mark of each face that lies in one of the planes. Returns how many each has.
std::vector<int> mark_mirrors(CoarseMesh &mesh, const std::vector<MirrorPlane> &planes);

/// The share of one copy of a winding's cross-section that is solved. A built-in shape is halved by a plane that passes
/// through it; a free shape, of which only the part need be given, by a plane that it reaches.
double solved_share(const Case &problem, const Label &winding);

/// Throws InputError if a built-in shape, or a coil's current, lacks the symmetry.
void check_symmetry(const Case &problem);
} // namespace eddyheat::meshing

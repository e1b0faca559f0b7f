#pragma once

#include <eddyheat/geometry/failures.h>

namespace eddyheat::meshing
{

/// Gmsh improves tetrahedra of a lower quality. Slivers fold when they are bent, and this leaves a sixth as many that
/// do as its default.
constexpr double sliver_threshold = 0.5;

/// Keeps Gmsh running with an empty model: silent, on one thread and without the user's settings, so that every rank
/// gets the same mesh. Only one may exist at a time.
class GmshSession
{
public:
  GmshSession();
  ~GmshSession();
  GmshSession(const GmshSession &) = delete;
  GmshSession &operator=(const GmshSession &) = delete;

  /// Empties the model. gmsh::clear() would also delete ~/.gmsh-tmp.
  static void clear();

  /// Throws MeshingFailure if Gmsh has reported an error. It cannot throw by itself from within its parallel loops.
  void check() const;
};
} // namespace eddyheat::meshing

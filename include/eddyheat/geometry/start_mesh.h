#pragma once

#include <eddyheat/geometry/coarse_mesh.h>
#include <eddyheat/input/case.h>

namespace eddyheat
{
/// Meshes a case's regions and air, graded into each skin, and measures the shapes that come from files. Throws
/// InputError for a geometry that cannot be solved. Collective if it has files.
CoarseMesh measure_and_mesh(Case &problem);

/// The same for a case whose shapes need no measuring.
inline CoarseMesh start_mesh(Case problem)
{
  return measure_and_mesh(problem);
}
} // namespace eddyheat

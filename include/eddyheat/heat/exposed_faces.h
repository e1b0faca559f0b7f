#pragma once

#include <eddyheat/geometry/adaptive_mesh.h>
#include <eddyheat/input/case.h>

namespace eddyheat
{
bool is_heated(const Case &problem, int region);

/// A face of a heated cell that borders nothing heated.
struct ExposedFace
{
  int cell = 0, face = 0;
  CellShape shape;
  std::vector<int> surfaces; ///< those whose `Side` it is on, or that name no side; the later ones first

  /// The unit coordinates of the point (u, v) of the face.
  Vec3 unit(double u, double v) const;
};

/// Those of this rank. Throws InputError for a side that no face lies on. Collective.
std::vector<ExposedFace> exposed_faces(const Case &problem, const AdaptiveMesh &mesh);
} // namespace eddyheat

#pragma once

#include <eddyheat/geometry/roles.h>
#include <eddyheat/mesh/adaptive_mesh.h>

namespace eddyheat
{
using meshing::is_heated;

/// What a thermal property takes for f: zero without a field.
inline double frequency_of(const Case &problem)
{
  return problem.electromagnetics ? problem.electromagnetics->frequency() : 0;
}

/// In how many intervals along each edge of a face a `Where` is looked at. A patch that falls between is not seen.
inline int where_samples(int dim)
{
  return dim == 2 ? 64 : 8;
}

/// A boundary face of the thermal domain.
struct ExposedFace
{
  int cell = 0, face = 0;
  CellMapping shape;
  std::vector<int> surfaces; ///< those whose `Side` it is on, or that name no side; the later ones first

  double surface_deviation = 0; ///< how far a curved face may lie from the true surface, m; 0 for a flat one

  /// Whether a surface that has moved by `shift` along z applies at a point of the face.
  bool is_under(const Surface &surface, double shift, const Vec3 &unit, double time, Dimension dimension) const;

  /// Whether its `Z` and its times leave anything of the face to it.
  bool may_be_under(const Surface &surface, double shift, double time, Dimension dimension) const;

  /// Whether a `Where` holds at a point of the face, or within `surface_deviation` of it.
  bool holds(const Property &where, const Vec3 &unit, double time, Dimension dimension) const;

  /// The unit coordinates of the point (u, v) of the face.
  Vec3 unit(double u, double v) const;
};

/// Those of this rank. Throws InputError for a side that no face lies on, a `Where` that holds nowhere,
/// or a steady state with a body that cannot lose heat. Collective.
std::vector<ExposedFace> exposed_faces(const Case &problem, const AdaptiveMesh &mesh);
} // namespace eddyheat

#pragma once

#include <eddyheat/mesh/adaptive_mesh.h>

#include <functional>

namespace eddyheat
{
/// Where a point lies in the mesh. A point on a face or corner lies in several cells, perhaps on several ranks: the
/// value there is the sum over all ranks of `weight` times each cell's value.
struct Location
{
  struct Place
  {
    int cell;
    Vec3 unit;
  };

  std::vector<Place> places; ///< this rank's
  double weight = 0;         ///< 0 if the point is in no cell
  int region = air_region;

  bool found() const { return weight > 0; }
};

/// Finds a point, given in the mesh's coordinates, among the cells of the regions that `accepts` allows. On a surface
/// it takes the later region rather than the earlier one or the air, also where the cells miss a curved surface a
/// little. Collective.
Location locate(const AdaptiveMesh &mesh, const Vec3 &point, const std::function<bool(int region)> &accepts);
} // namespace eddyheat

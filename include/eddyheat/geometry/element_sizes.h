#pragma once

#include <eddyheat/geometry/scene.h>

namespace eddyheat::meshing
{
/// The mesh-size field for Gmsh, over a domain or its plan. Splitting the elements halves it.
class ElementSizes
{
public:
  ElementSizes(const Scene &scene, bool in_plan);

  /// In m.
  double operator()(const Vec3 &point) const;

  /// The least size wanted anywhere.
  double finest() const;

  /// Asks for elements of that size in the box, and for larger ones with the distance from it.
  void limit(Box box, double size);

private:
  void limit_along(const Shape &shape, int copy);
  void limit_at_corners(const Loop &loop, double size, bool has_axis);

  std::vector<std::pair<Box, double>> limits;
  double slope;
  bool in_plan;
};
} // namespace eddyheat::meshing

#include <eddyheat/mesh/box.h>

#include <algorithm>

namespace eddyheat::meshing
{
void Box::include(const Vec3 &point)
{
  include(Box{point, point});
}

void Box::include(const Box &other)
{
  for (int d = 0; d < 3; ++d)
  {
    lower[d] = std::min(lower[d], other.lower[d]);
    upper[d] = std::max(upper[d], other.upper[d]);
  }
}

double Box::distance(const Vec3 &point) const
{
  Vec3 outside{};
  for (int d = 0; d < 3; ++d)
    outside[d] = std::max({lower[d] - point[d], point[d] - upper[d], 0.0});
  return length(outside);
}

Box box_round(const std::vector<Vec3> &points)
{
  return box_round(points, [](const Vec3 &point) { return point; });
}
} // namespace eddyheat::meshing

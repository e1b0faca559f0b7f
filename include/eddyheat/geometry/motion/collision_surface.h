#pragma once

#include <eddyheat/geometry/coarse_cells.h>
#include <eddyheat/mesh/box_tree.h>

namespace eddyheat::meshing
{
/// The shifts along z at which one region touches another.
struct Contact
{
  Interval shifts;
  int own, other; ///< the regions
};

/// How closely a CollisionSurface must follow the true one: a small share of its smallest region, in m.
double collision_precision(const Case &problem);

/// The triangulated surface of some regions in 3D, for collision detection. A gap of less than three times the
/// precision counts as none.
class CollisionSurface
{
public:
  CollisionSurface(const CoarseMesh &mesh, const std::function<bool(int)> &has_region, double precision);

  /// Whether a point of this surface, in that pose, lies in the other's regions.
  std::optional<Contact> entry_into(const CollisionSurface &other, const Pose &pose) const;

  /// Where its points, once turned by that angle, would cross the other's surface when moved along z.
  void add_contacts(const CollisionSurface &other, double angle, std::vector<Contact> &contacts) const;

private:
  struct Point
  {
    Vec3 place; ///< just outside
    double radius;
    int region;
  };
  struct Triangle
  {
    std::array<Vec3, 3> corners; ///< anticlockwise from outside
    int region;
  };
  struct Crossing
  {
    double z;
    bool looks_up;
    int region;
  };

  void add_face(const CoarseCell &cell, int face, double precision);
  bool reaches(double radius) const { return radius <= farthest; }

  /// With the vertical line through a point, rising.
  std::vector<Crossing> crossings(const Vec3 &point) const;

  std::vector<Point> points;
  std::vector<Triangle> triangles;
  double farthest = 0;         ///< from the z axis
  std::optional<BoxTree> tree; ///< of the triangles, seen from above
};
} // namespace eddyheat::meshing

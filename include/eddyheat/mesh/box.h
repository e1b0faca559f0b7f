#pragma once

#include <eddyheat/base/vec3.h>

#include <functional>
#include <limits>
#include <vector>

/// Geometric primitives. Lengths are in m.
namespace eddyheat::meshing
{
constexpr double unlimited = std::numeric_limits<double>::infinity();

/// Coordinates that differ by less than this share of the geometry's size are the same.
constexpr double round_off = 1e-9;

/// An axis-aligned bounding box, empty at first.
struct Box
{
  Vec3 lower{unlimited, unlimited, unlimited}, upper{-unlimited, -unlimited, -unlimited};

  void include(const Vec3 &point);
  void include(const Box &other);
  Vec3 center() const { return 0.5 * (lower + upper); }
  Vec3 size() const { return upper - lower; }

  /// Zero inside.
  double distance(const Vec3 &point) const;
};

/// Round the point or the box that `place` gives for each item.
template <class Items, class Place>
Box box_round(const Items &items, const Place &place)
{
  Box box;
  for (const auto &item : items)
    box.include(std::invoke(place, item));
  return box;
}

Box box_round(const std::vector<Vec3> &points);
} // namespace eddyheat::meshing

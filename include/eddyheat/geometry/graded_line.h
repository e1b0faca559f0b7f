#pragma once

#include <eddyheat/geometry/scene.h>

namespace eddyheat::meshing
{
/// The grid lines across one direction of a scene's core: one at each of the regions' coordinates, and between them as
/// few as let the cells grow geometrically from the surfaces. The bodies must be axis-parallel in that direction.
class GradedLine
{
public:
  GradedLine(const Scene &scene, int direction);

  /// The middle of each interval between the regions' coordinates.
  std::vector<double> middles() const;

  /// Takes account of the surfaces met on one line along the direction, which has those labels at middles().
  void resolve(const std::vector<Label> &labels);

  struct Points
  {
    std::vector<double> coordinates;
    std::vector<int> intervals; ///< for each cell, the index into middles()
  };
  Points points() const;

private:
  /// An interval, and the limits on the size of its first cell, its last one and all of them.
  struct Stretch
  {
    double lower, upper;
    double first = unlimited, last = unlimited, largest = unlimited;
  };

  void divide(const Stretch &stretch, std::vector<double> &coordinates) const;

  const Scene &scene;
  int direction;
  std::vector<Stretch> stretches;
};
} // namespace eddyheat::meshing

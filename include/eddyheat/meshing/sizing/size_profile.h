#pragma once

#include <eddyheat/meshing/boundary_layers/front_layers.h>

#include <vector>

namespace eddyheat::meshing
{
/// The size of cells along an interval: the least of a plateau and of limits that rise with the distance from points.
class SizeProfile
{
public:
  /// Beyond the depth of their layers, cells grow by `growth` from one to the next.
  SizeProfile(double lower, double upper, double largest, double growth);

  /// Layers that start at `origin`, at or beyond an end of the interval. Their first may be unlimited.
  void limit(double origin, const FrontLayers &layers);

  /// The integral of one over the size: the number of cells, not rounded.
  double count() const;

  /// The points between n cells that share that integral evenly, and the upper end.
  std::vector<double> divide(int n) const;

private:
  /// The size is the least of some straight lines, and so is straight itself between these points.
  std::vector<double> corners() const;
  double size_at(double x) const;

  struct Limit
  {
    double origin, start, slope, depth;
  };
  double size_at(double x, const Limit &limit) const;

  double lower, upper, steep_slope;
  std::vector<Limit> limits;
};
} // namespace eddyheat::meshing

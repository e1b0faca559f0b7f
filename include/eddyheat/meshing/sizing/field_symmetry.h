#pragma once

#include <eddyheat/geometry/shapes/body.h>

namespace eddyheat::meshing
{
/// The planes across one direction of a mesh about which the field may be even or odd, or nearly so: the middle of
/// each coil, of each pair of coil regions, and of all coils. There are none across the direction of travel, or of an
/// endless part.
///
/// On a cell that is centred on such a plane, every second term of the field's expansion is zero. If the next degree's
/// is one of those, the error estimate misses that cell's error.
class FieldSymmetry
{
public:
  FieldSymmetry(const Case &problem, Dimension dimension, int direction);

  /// Whether a cell between these coordinates would be centred on one of the planes.
  bool bisects(double from, double to) const;

private:
  std::vector<double> planes;
};
} // namespace eddyheat::meshing

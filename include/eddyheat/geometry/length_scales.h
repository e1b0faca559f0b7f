#pragma once

#include <eddyheat/geometry/body.h>

namespace eddyheat::meshing
{
/// The lengths over which the solution in a region varies, in m.
struct LengthScales
{
  double thickness = 0;             ///< the least size of its cross-section, or its wall
  double span = 0;                  ///< the greatest
  double skin_depth = unlimited;    ///< the thinnest over the temperatures that the run may see
  double thermal_depth = unlimited; ///< how far heat spreads until the first results are due
};

LengthScales length_scales(const Case &problem, int region);
} // namespace eddyheat::meshing

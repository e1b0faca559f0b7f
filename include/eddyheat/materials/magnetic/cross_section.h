#pragma once

#include <limits>

namespace eddyheat
{
/// The plate, tube or rod that a conductor resembles, with the field along its surface. The default is a half space.
struct CrossSection
{
  double depth = std::numeric_limits<double>::infinity(); ///< to a plate's middle, a tube's bore or a rod's axis, m
  double curvature = 0;                                   ///< the depth over the radius: 0 in a plate, 1 in a rod
};
} // namespace eddyheat

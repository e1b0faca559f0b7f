#include <eddyheat/materials/litz.h>

#include <eddyheat/base/constants.h>
#include <eddyheat/base/vec3.h>

namespace eddyheat
{
StrandFactors strand_factors(double radius_over_skin)
{
  // I1(z) / I0(z) by its continued fraction: Boost has no Bessel functions of a complex argument.
  const Complex z(radius_over_skin, radius_over_skin);
  Complex ratio = 0;
  for (int order = 12 + static_cast<int>(std::min(2 * radius_over_skin, 1e4)); order >= 1; --order)
    ratio = z / (2.0 * order + z * ratio);
  return {(z / ratio).real() / 2, 2 * pi * (z * ratio).real()};
}
} // namespace eddyheat

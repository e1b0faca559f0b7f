#include <eddyheat/materials/magnetic/octave_table.h>

#include <cmath>

namespace eddyheat
{
Cubic cubic_between(const ValueAndSlope &left, const ValueAndSlope &right, double width)
{
  const double chord = (right.value - left.value) / width;
  return {left.value, left.slope, (3 * chord - 2 * left.slope - right.slope) / width,
          (left.slope + right.slope - 2 * chord) / (width * width)};
}

OctaveTable::OctaveTable(std::function<ValueAndSlope(double)> function, int bits)
    : bits(bits), mask((std::uint64_t{1} << bits) - 1), function(std::move(function))
{
}

ValueAndSlope OctaveTable::outside(double x)
{
  const double lowest = std::ldexp(1, first_exponent), beyond = std::ldexp(1, last_exponent);
  if (std::isnan(x))
    return {x, x};
  if (x < lowest)
  {
    const double slope = (*this)(lowest).value / lowest;
    return {slope * x, slope};
  }
  if (x >= beyond)
    return {(*this)(std::nextafter(beyond, 0)).value, 0};
  build(std::ilogb(x));
  return (*this)(x);
}

void OctaveTable::build(int exponent)
{
  const double start = std::ldexp(1, exponent), width = start / static_cast<double>(mask + 1);

  // The function may throw, and the caller may go on with a shorter step: change nothing until all is fitted.
  std::vector<Cubic> cubics;
  cubics.reserve(mask + 1);
  ValueAndSlope left = function(start);
  for (std::uint64_t i = 0; i <= mask; ++i)
  {
    const ValueAndSlope right = function(start + static_cast<double>(i + 1) * width);
    cubics.push_back(cubic_between(left, right, width));
    left = right;
  }
  octaves[exponent - first_exponent] = std::move(cubics);
}
} // namespace eddyheat

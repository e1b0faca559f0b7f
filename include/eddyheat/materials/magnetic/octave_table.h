#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <functional>
#include <vector>

namespace eddyheat
{
struct ValueAndSlope
{
  double value, slope;
};

/// A function of x ≥ 0 that is 0 at 0, as C¹ piecewise cubics with equally many in each octave, so that the bits of x
/// are the index. An octave is built when it is first asked for. Below 2^-12 it is linear, and above 2^36 constant.
class OctaveTable
{
public:
  /// There are 2^`bits` cubics in each octave.
  OctaveTable(std::function<ValueAndSlope(double)> function, int bits);

  ValueAndSlope operator()(double x)
  {
    std::uint64_t word = 0;
    std::memcpy(&word, &x, sizeof x);
    const std::uint64_t octave = (word >> mantissa_bits) - (exponent_bias + first_exponent);
    if (octave >= octaves.size() || octaves[octave].empty())
      return outside(x);
    const Cubic &c = octaves[octave][(word >> shift) & mask];
    word = word >> shift << shift;
    double start = 0;
    std::memcpy(&start, &word, sizeof start);
    const double d = x - start;
    return {c[0] + d * (c[1] + d * (c[2] + d * c[3])), c[1] + d * (2 * c[2] + d * 3 * c[3])};
  }

private:
  using Cubic = std::array<double, 4>;
  static constexpr int mantissa_bits = 52, exponent_bias = 1023, first_exponent = -12, last_exponent = 36;

  ValueAndSlope outside(double x);
  void build(int exponent);

  int shift;
  std::uint64_t mask;
  std::array<std::vector<Cubic>, last_exponent - first_exponent> octaves;
  std::function<ValueAndSlope(double)> function;
};
} // namespace eddyheat

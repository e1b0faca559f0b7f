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

/// Its coefficients, from the constant one.
using Cubic = std::array<double, 4>;

inline ValueAndSlope cubic_at(const Cubic &c, double x)
{
  return {c[0] + x * (c[1] + x * (c[2] + x * c[3])), c[1] + x * (2 * c[2] + x * 3 * c[3])};
}

/// Hermite's, from 0 to `width`.
Cubic cubic_between(const ValueAndSlope &left, const ValueAndSlope &right, double width);

/// The interval that holds a positive x, where each octave has 2^`bits` equal ones. It is read from the bits of x.
struct OctaveIndex
{
  static constexpr int mantissa_bits = 52, exponent_bias = 1023;

  OctaveIndex(double x, int bits)
  {
    std::memcpy(&count, &x, sizeof x);
    count >>= mantissa_bits - bits;
    const std::uint64_t word = count << (mantissa_bits - bits);
    std::memcpy(&start, &word, sizeof start);
  }

  std::uint64_t count = 0; ///< from the octave of 2^-`exponent_bias`
  double start = 0;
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
    const OctaveIndex index(x, bits);
    const std::uint64_t octave = (index.count >> bits) - (OctaveIndex::exponent_bias + first_exponent);
    if (octave >= octaves.size() || octaves[octave].empty())
      return outside(x);
    return cubic_at(octaves[octave][index.count & mask], x - index.start);
  }

private:
  static constexpr int first_exponent = -12, last_exponent = 36;

  ValueAndSlope outside(double x);
  void build(int exponent);

  int bits;
  std::uint64_t mask;
  std::array<std::vector<Cubic>, last_exponent - first_exponent> octaves;
  std::function<ValueAndSlope(double)> function;
};
} // namespace eddyheat

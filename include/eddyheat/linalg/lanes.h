#pragma once

#include <cstdint>

namespace eddyheat
{
/// Eight floats in one register. Code with and without AVX would align and pass it differently, so it asks for no
/// alignment, and goes to functions by reference only.
using Lanes = float __attribute__((vector_size(32), aligned(4)));
constexpr int n_lanes = 8;

/// For containers, which would drop the attribute.
struct LaneBlock
{
  Lanes lanes;
};

inline int lane_blocks_for(int count)
{
  return (count + n_lanes - 1) / n_lanes;
}

inline float sum_of(const Lanes &x)
{
  return ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]));
}

/// Of eight pairs of vectors, given by their three components.
inline void cross_lanes(const Lanes *a, const Lanes *b, Lanes *product)
{
  for (int c = 0; c < 3; ++c)
    product[c] = a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3];
}

inline void cross_lanes(const float *a, const Lanes *b, Lanes *product)
{
  for (int c = 0; c < 3; ++c)
    product[c] = a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3];
}

/// To a float's precision. Halving the exponent's bits is right to 4 %, and Newton's method does the rest.
inline void take_inverse_root(const Lanes &square, Lanes &root)
{
  using Bits = std::int32_t __attribute__((vector_size(32)));
  root = reinterpret_cast<Lanes>(0x5f3759df - (reinterpret_cast<Bits>(square) >> 1));
  for (int step = 0; step < 3; ++step)
    root *= 1.5F - 0.5F * (square * root) * root;
}
} // namespace eddyheat

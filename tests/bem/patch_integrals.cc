#include <eddyheat/base/constants.h>
#include <eddyheat/bem/three_d/patch_integrals.h>

#include <gtest/gtest.h>

namespace eddyheat::bem
{
namespace
{
Patch rectangle(const Vec3 &corner, double length, double width)
{
  return Patch({corner, corner + Vec3{length, 0, 0}, corner + Vec3{0, width, 0}, corner + Vec3{length, width, 0}});
}

/// The integrals of G and of its slope along z over the rectangle from the origin to (a, b, 0).
std::array<double, 2> over_rectangle(double a, double b, const Vec3 &at)
{
  std::array<double, 2> sums{};
  for (const auto &[x, y, sign] :
       {std::tuple{a - at[0], b - at[1], 1}, {-at[0], -at[1], 1}, {a - at[0], -at[1], -1}, {-at[0], b - at[1], -1}})
  {
    const double z = at[2], angle = z == 0 ? 0 : std::atan(x * y / (z * length({x, y, z})));
    sums[0] +=
        sign * (x * std::asinh(y / std::hypot(x, z)) + y * std::asinh(x / std::hypot(y, z)) - z * angle) / (4 * pi);
    sums[1] -= sign * angle / (4 * pi);
  }
  return sums;
}

/// The first function is ψ = 2u - 1, an even current along y. Then V is a potential, and C a solid angle.
TEST(PatchIntegrals, MeetTheClosedFormsOfARectangleOnItselfBesideItAndAcrossAGap)
{
  const PatchIntegrals integrals(3, 1e-6);
  for (const double width : {1.0, 0.01})
  {
    const SampledPatch source = integrals.sampled(rectangle({}, 1, width), {});
    for (const Vec3 &corner : {Vec3{}, {0, width, 0}, {1, 0, 0}, {0.3, 0.1 * width, 1e-4}, {0, 0, -0.05}, {4, 5, 6}})
    {
      const SampledPatch other = integrals.sampled(rectangle(corner, 1, width), {});
      const SampledPatch &test = corner == Vec3{} ? source : other;
      std::vector<float> block(2 * 15 * 15);
      integrals.write_blocks({&test}, source, block.data());
      std::array<double, 2> expected{};
      for (const auto &[u, v, weight] : integrals.nodes())
        for (const int k : {0, 1})
          expected[k] += 4 * weight * width * over_rectangle(1, width, test.patch.at(u, v).position)[k];
      EXPECT_NEAR(block[0] / expected[0], 1, 2e-5) << width << " " << corner[0] << " " << corner[2];
      EXPECT_NEAR(block[15], -expected[1], 2e-5 * width) << width << " " << corner[0] << " " << corner[2];
    }
  }
}
} // namespace
} // namespace eddyheat::bem

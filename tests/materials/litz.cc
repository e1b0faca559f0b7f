#include <eddyheat/base/constants.h>
#include <eddyheat/materials/litz.h>

#include <gtest/gtest.h>

#include <cmath>
#include <tuple>

namespace eddyheat
{
namespace
{
TEST(Strand, ItsFactorsAreThoseOfKelvinsFunctionsAndTheirLimits)
{
  for (const auto &[ratio, skin, proximity] :
       {std::tuple(0.5, 1.0013, 0.09748), {1, 1.0205, 1.4100}, {2, 1.2646, 9.2817}, {5, 2.7681, 28.199}})
  {
    EXPECT_NEAR(strand_factors(ratio).skin, skin, 1e-4);
    EXPECT_NEAR(strand_factors(ratio).proximity / proximity, 1, 1e-4);
  }
  EXPECT_NEAR(strand_factors(1e-3).proximity / (pi * 1e-12 / 2), 1, 1e-8);
  EXPECT_NEAR(strand_factors(300).skin, 150.25, 1e-3);
}
} // namespace
} // namespace eddyheat

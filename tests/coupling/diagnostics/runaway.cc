#include <coupling/outcome.h>

#include <field/benchmarks.h>

#include <gmock/gmock.h>

namespace eddyheat
{
namespace
{
using namespace case_text;
using testing::HasSubstr;

/// A well-stirred rod with the loss `least` (1 + x²) in W/m³, where x = (θ - 100 C) / 50 K. Convection takes
/// 1e5 (x + 1.6) from each m³, so there is no balance if `least` exceeds 174 340.
Entries core(double least)
{
  const double flux_density = 2000 * mu0 * 30;
  return with(benchmarks::rod({0, 2000, 2e5}).entries,
              {"Coil coil/Current=0.3 A peak",
               "Material metal/Core loss=formula " + std::to_string(least / (flux_density * flux_density)) +
                   "*B^2*(1 + ((TC - 100)/50)^2)",
               "Material metal/Thermal conductivity=1e5", "Heat/Regions=part", "Heat/Initial temperature=20 C",
               "Heat/Tolerance=0.2 K", "Surface mantle/Side=r max", "Surface mantle/Convection=20",
               "Surface mantle/Ambient temperature=20 C", "Time/End=steady state"});
}

TEST(ParallelRunaway, ACoreSettlesAtTheLowerOfItsTwoBalances)
{
  for (const double least : {0.8e5, 1.6e5, 1.72e5})
  {
    const double x = (1e5 - std::sqrt(1e10 - 4 * least * (least - 1.6e5))) / (2 * least);
    const Outcome outcome(core(least));
    ASSERT_EQ(outcome.failure, "");
    EXPECT_NEAR(outcome["part.temperature_mean"] - zero_celsius, 100 + 50 * x, 0.2) << least;
  }
}

TEST(ParallelRunaway, DrivenHarderItHasNoSteadyState)
{
  const Entries hard = with(core(1.8e5), {"Material metal/Curie factor=table 210 C: 1; 220 C: 0"});
  EXPECT_THAT(Outcome(with(hard, {"Coil coil/Current=", "Coil coil/Voltage=125 V peak"})).failure,
              HasSubstr("no steady state"));
  for (const double least : {1.8e5, 3e5})
    EXPECT_THAT(Outcome(core(least)).failure, HasSubstr("no steady state")) << least;
}

TEST(ParallelRanges, EachThatARunLeavesIsWarnedOfOnce)
{
  const Outcome outcome(with(core(1.6e5), {"Material metal/Specific heat=750", "Material metal/Density=4800",
                                           "Time/End=1 h", "Material metal/Core loss range=0 C to 40 C, 1 kHz to 1 MHz",
                                           "Material metal/Specific heat range=0 C to 80 C",
                                           "Material metal/Density range=0 C to 200 C"}));
  EXPECT_THAT(outcome.warnings, testing::ElementsAre(HasSubstr("Core loss"), HasSubstr("Specific heat")));
}
} // namespace
} // namespace eddyheat

#include <coupling/outcome.h>

#include <gmock/gmock.h>

namespace eddyheat
{
namespace
{
using namespace case_text;

/// 100 mm by 20 mm, and so conductive that it stays at one temperature unless a test says otherwise.
const Entries bar{"Dimension=planar",
                  "Length unit=mm",
                  "Region bar/Shape=box",
                  "Region bar/X=0, 100",
                  "Region bar/Y=0, 20",
                  "Region bar/Material=metal",
                  "Material metal/Thermal conductivity=1e7",
                  "Material metal/Specific heat=500",
                  "Material metal/Density=8000",
                  "Heat/Regions=bar",
                  "Heat/Initial temperature=300 K",
                  "Time/End=100 s"};

TEST(RoughData, AShortPulseInAFormulaOfTimeIsNotSteppedOver)
{
  const Outcome outcome(with(bar, {"Surface all/Convection=formula if(t > 50.2 && t < 51.2, 5000, 0)",
                                   "Surface all/Ambient temperature=1300 K"}));
  EXPECT_EQ(outcome.failure, "");
  EXPECT_NEAR(outcome["bar.temperature_mean"], 1300 - 1000 * std::exp(-5000 * 0.24 / (4e6 * 0.002)), 1);
}

TEST(RoughData, ANarrowHotBandAtTheStartKeepsItsHeat)
{
  const Outcome outcome(with(bar, {"Material metal/Thermal conductivity=20", "Region bar/Y=0, 2",
                                   "Heat/Initial temperature=formula 300 + 1000*(abs(x - 0.0405) < 0.0005)"}));
  EXPECT_EQ(outcome.failure, "");
  EXPECT_NEAR(outcome["bar.temperature_mean"], 310, 1);
}

TEST(ParallelRoughData, AFixedTemperatureOnASmallPatchFillsAnInsulatedBody)
{
  const Outcome outcome(
      with(bar, {"Material metal/Thermal conductivity=20", "Time/End=steady state", "Surface spot/Temperature=700 K",
                 "Surface spot/Side=y max", "Surface spot/Where=formula x > 0.042 && x < 0.043"}));
  EXPECT_EQ(outcome.failure, "");
  EXPECT_NEAR(outcome["bar.temperature_mean"], 700, 1);
}

TEST(ParallelRoughData, AWhereThatHoldsNowhereIsRefused)
{
  EXPECT_THROW(Outcome(with(bar, {"Surface spot/Temperature=700 K", "Surface spot/Where=formula x > 42"})), InputError);
}

TEST(RoughData, AWhereOnTheRadiusOfADiscTakesItsWholeRim)
{
  const Outcome outcome(with(bar, {"Region bar/Shape=cylinder", "Region bar/X=", "Region bar/Y=",
                                   "Region bar/Radius=20", "Surface rim/Where=formula r >= 0.02",
                                   "Surface rim/Convection=200", "Surface rim/Ambient temperature=1300 K"}));
  EXPECT_NEAR(outcome["bar.temperature_mean"], 1300 - 1000 * std::exp(-200 * 100 * 2 / (4e6 * 0.02)), 1);
}

TEST(RoughData, ATaperedFlankIsNoSide)
{
  EXPECT_THROW(Outcome(with(bar, {"Dimension=axisymmetric", "Region bar/Shape=revolved",
                                  "Region bar/X=", "Region bar/Y=", "Region bar/Points=0, 0; 20, 0; 19.9, 100; 0, 100",
                                  "Surface flank/Side=r max", "Surface flank/Temperature=400 K"})),
               InputError);
}

TEST(ParallelRoughData, ASteadyStateWithAnInsulatedBodyIsRefused)
{
  EXPECT_THROW(Outcome(with(bar, {"Region apart/Shape=box", "Region apart/X=120, 130", "Region apart/Y=0, 20",
                                  "Region apart/Material=metal", "Heat/Regions=bar, apart", "Time/End=steady state",
                                  "Surface end/Side=x min", "Surface end/Temperature=400 K"})),
               InputError);
}

TEST(ParallelRoughData, APropertyThatJumpsWithinCellsIsWarnedOfAndASmoothOneIsNot)
{
  EXPECT_THAT(Outcome(with(bar, {"Material metal/Thermal conductivity=formula if(x < 0.0437, 20, 2)"})).warnings,
              testing::ElementsAre(testing::HasSubstr("abruptly")));
  EXPECT_THAT(Outcome(with(bar, {"Material metal/Thermal conductivity=formula 20*exp(-10*x)"})).warnings,
              testing::IsEmpty());
}
} // namespace
} // namespace eddyheat

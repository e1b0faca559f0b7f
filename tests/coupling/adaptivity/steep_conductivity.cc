#include <coupling/outcome.h>

#include <heat/benchmarks.h>

#include <gmock/gmock.h>

namespace eddyheat
{
namespace
{
using namespace heat_benchmarks;

constexpr double cold_k = 0.2, hot_k = 50;
const std::string steep_table = "table 620 C: 0.2; 660 C: 50";

/// The integral of that table from 20 C.
double potential(double celsius)
{
  const double within = std::clamp(celsius, 620.0, 660.0) - 620;
  return cold_k * (celsius - 20) + (hot_k - cold_k) * (within * within / 80 + std::max(0.0, celsius - 660));
}

/// In K.
double temperature_of(double wanted)
{
  double low = 20, high = 2000;
  for (int halving = 0; halving < 50; ++halving)
    (potential((low + high) / 2) < wanted ? low : high) = (low + high) / 2;
  return zero_celsius + low;
}

Entries slab(const std::string &conductivity)
{
  return with(bar(), {"Material metal/Thermal conductivity=" + conductivity, "Heat/Initial temperature=20 C",
                      "Surface hot/Side=x min", "Surface hot/Temperature=700 C", "Surface cold/Side=x max",
                      "Surface cold/Temperature=20 C", "Probe warm/Point=0.05, 0.005", "Probe cool/Point=0.098, 0.005",
                      "Time/End=steady state"});
}

/// `resistance` is the share of the slab's that lies between a place and the cold end.
void expect_steady_flux(const Entries &entries, const std::function<double(double)> &resistance, double tolerance = 1)
{
  const Outcome outcome(entries);
  ASSERT_EQ(outcome.failure, "");
  EXPECT_NEAR(outcome["warm.temperature"], temperature_of(resistance(0.05) * potential(700)), tolerance);
  EXPECT_NEAR(outcome["cool.temperature"], temperature_of(resistance(0.098) * potential(700)), tolerance);
}

TEST(ParallelSteepConductivity, ASteadySlabHasALinearPotential)
{
  expect_steady_flux(slab(steep_table), [](double x) { return 1 - x / 0.1; });
}

TEST(SteepConductivity, SoHasOneIn3D)
{
  expect_steady_flux(
      with(slab(steep_table), {"Dimension=3D", "Region part/Z=0, 0.01", "Probe warm/Point=0.05, 0.005, 0.005",
                               "Probe cool/Point=0.098, 0.005, 0.005", "Heat/Tolerance=5 K"}),
      [](double x) { return 1 - x / 0.1; }, 5);
}

TEST(SteepConductivity, MayDependOnThePlaceToo)
{
  expect_steady_flux(slab("formula (1 + 10*x)*(0.2 + 49.8*min(1, max(0, (TC - 620)/40)))"),
                     [](double x) { return 1 - std::log2(1 + 10 * x); });
}

TEST(SteepConductivity, ANarrowBumpAddsItsIntegralToThePotential)
{
  const Outcome outcome(slab("table 398 C: 20; 400 C: 220; 402 C: 20"));
  ASSERT_EQ(outcome.failure, "");
  // Half of 20 * 680 + 400 W/m is reached below the bump.
  EXPECT_NEAR(outcome["warm.temperature"], room_temperature + (20 * 680 + 400) / 2.0 / 20, 1);
}

TEST(ParallelSteepConductivity, AJointThatWetsLetsThePartBehindItFollowARamp)
{
  const Outcome outcome(
      with(bar(), {"Region part/X=0, 0.004", "Region part/Y=0, 0.0005", "Material metal/Thermal conductivity=400",
                   "Region joint/Shape=box", "Region joint/X=0.002, 0.0021", "Region joint/Y=0, 0.0005",
                   "Region joint/Material=filler", "Material filler/Thermal conductivity=" + steep_table,
                   "Material filler/Specific heat=500", "Material filler/Density=8000", "Heat/Regions=part, joint",
                   "Surface hot/Side=x min", "Surface hot/Temperature=formula 273.15 + 250*t",
                   "Probe end/Point=0.004, 0", "Time/End=4 s"}));
  ASSERT_EQ(outcome.failure, "");
  // The flux at x stores the heat of all that lies beyond.
  const auto drop = [](double from, double to, double conductivity)
  { return 250 * 4e6 * (std::pow(0.004 - from, 2) - std::pow(0.004 - to, 2)) / (2 * conductivity); };
  EXPECT_NEAR(outcome["end.temperature"],
              zero_celsius + 1000 - drop(0, 0.002, 400) - drop(0.002, 0.0021, hot_k) - drop(0.0021, 0.004, 400), 1);
}

TEST(ParallelSolverFailure, NamesItsTimeItsRegionAndARemedy)
{
  // No temperature balances this surface: below 100 C it takes heat in, and above it gives far more off.
  const Outcome outcome(with(bar(), {"Region other/Shape=box", "Region other/X=-0.1, 0", "Region other/Y=0, 0.01",
                                     "Region other/Material=metal", "Heat/Regions=other, part",
                                     "Surface hot/Side=x min", "Surface hot/Temperature=200 C",
                                     "Surface odd/Side=x max", "Surface odd/Convection=formula if(TC > 100, 1e7, 0)",
                                     "Surface odd/Ambient temperature=0 C", "Time/Step=5000 s", "Time/End=20000 s"}));
  for (const char *words : {"in the step from", "Region part", "did not converge", "over more kelvin"})
    EXPECT_THAT(outcome.failure, testing::HasSubstr(words));
}
} // namespace
} // namespace eddyheat

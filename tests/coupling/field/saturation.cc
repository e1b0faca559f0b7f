#include <coupling/outcome.h>
#include <coupling/saturated_rod.h>

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

namespace eddyheat
{
namespace
{
using namespace saturated_rod;
using testing::HasSubstr;

TEST(SaturatedRod, TheReferenceHasBesselsPowerWhereTheCurveIsStraight)
{
  const Rod straight{benchmarks::current, 99 * mu0 * 1e12, 1e12};
  EXPECT_NEAR(solve(straight).power / benchmarks::rod({1 / Rod::resistivity, 100, 1e4}).power(), 1, 2e-5);
}

void expect_within_tolerance(const Rod &rod, const Entries &settings, double tolerance)
{
  SCOPED_TRACE(testing::PrintToString(settings) + entry(" current", rod.current));
  const Outcome outcome(with(with(rod.entries(), {entry("Mesh/Tolerance", tolerance)}), settings));
  EXPECT_EQ(outcome.failure, "");
  EXPECT_NEAR(outcome["part.power"] / solve(rod).power, 1, tolerance);
  EXPECT_NEAR(outcome["coil.power"] / outcome["part.power"], 1, tolerance / 10);
}

TEST(ParallelSaturation, ThePowerIsWithinTheToleranceFromTheKneeToDeepSaturation)
{
  for (const double current : {10, 1000, 10000})
    expect_within_tolerance({current}, {}, 1e-3);
}

TEST(Saturation, ItHoldsForASquareCurveAndForATightTolerance)
{
  expect_within_tolerance({1000, 1.9, 100}, {}, 1e-3);
  expect_within_tolerance({}, {}, 5e-5);
}

TEST(ParallelSaturation, ItHoldsIn3D)
{
  expect_within_tolerance({}, {"Dimension=3D"}, 1e-2);
}

TEST(Saturation, ANearlySquareCurveHasTheClosedFormOfAHalfSpace)
{
  // With |B| = 4 Bs / π, H goes as (1 - x / d)^(2 + j√2), where d² = 3√2 π H / (4 ω σ Bs). The loss per area is
  // H² / (σ d). The rod's curvature, d / radius, is 2 %.
  const Rod rod{300, 1.9, 30};
  const double field = rod.current / Rod::height;
  const double depth =
      std::sqrt(0.75 * std::sqrt(2) * pi * field * Rod::resistivity / (2 * pi * rod.frequency * rod.saturation));
  const double area = 2 * pi * Rod::radius * Rod::height;
  EXPECT_NEAR(Outcome(rod.entries())["part.power"] / (area * field * field * Rod::resistivity / depth), 1, 0.01);
}

TEST(Saturation, AVoltageOrAPowerDrivesTheCurrentThatGivesIt)
{
  const Rod rod;
  const Outcome by_current(rod.entries());
  for (const std::string &drive :
       {entry("Coil coil/Voltage", by_current["coil.voltage"], "V peak"), entry("Coil coil/Power", solve(rod).power)})
    EXPECT_NEAR(Outcome(with(rod.entries(), {"Coil coil/Current=", drive}))["coil.current"] / rod.current, 1, 1e-3)
        << drive;
}

TEST(ParallelMagneticLoss, HysteresisAndEddyLossAreReportedApartAndLoadTheCoil)
{
  const Rod rod{100, 1.9, 1500, 1000};
  const Outcome outcome(rod.entries());
  const Solution exact = solve(rod);
  EXPECT_GT(exact.magnetic_power, exact.power / 20);
  EXPECT_NEAR(outcome["part.magnetic_power"], exact.magnetic_power, 1e-3 * exact.power);
  EXPECT_NEAR(outcome["part.eddy_power"], exact.power - exact.magnetic_power, 1e-3 * exact.power);
  EXPECT_NEAR(outcome["coil.power"] / exact.power, 1, 1e-3);
}

TEST(MagneticLoss, AboveTheCuriePointSteelHasNeitherHysteresisNorPermeability)
{
  const Outcome outcome(
      with(Rod{benchmarks::current, 1.9, 1500, 1000}.entries(),
           {"Material metal/Curie factor=table -20 C: 1; 0 C: 0", "Material metal/Core loss=formula 500*f*B^1.6"}));
  EXPECT_EQ(outcome["part.magnetic_power"], 0);
  EXPECT_NEAR(outcome["part.power"] / benchmarks::rod({1 / Rod::resistivity, 1, 1e4}).power(), 1, 1e-3);
  EXPECT_THAT(outcome.warnings, testing::IsEmpty());
}

Entries ferrite_rod()
{
  return with(benchmarks::rod({0, 2000, 85e3}).entries,
              {"Coil coil/Current=0.3 A peak", "Material metal/Core loss=formula 10*f^1.3*B^2.6"});
}

TEST(MagneticLoss, AFerriteRodHasItsFormulasLossIn2DAnd3D)
{
  const double power = 10 * std::pow(85e3, 1.3) * std::pow(2000 * mu0 * 30, 2.6) * pi * 0.02 * 0.02 * 0.01;
  for (const auto &[dimension, tolerance] :
       {std::pair("Dimension=axisymmetric", 1e-3), std::pair("Dimension=3D", 1e-2)})
  {
    const Outcome outcome(with(ferrite_rod(), {dimension}));
    EXPECT_NEAR(outcome["part.magnetic_power"] / power, 1, tolerance);
    EXPECT_NEAR(outcome["coil.power"] / power, 1, tolerance);
    EXPECT_THAT(outcome.warnings, testing::IsEmpty());
  }
}

TEST(MagneticLoss, ItAloneBoundsTheCurrentOfAPowerDrive)
{
  const double power = 10 * std::pow(85e3, 1.3) * std::pow(2000 * mu0 * 30, 2.6) * pi * 0.02 * 0.02 * 0.01;
  const Outcome outcome(with(ferrite_rod(), {"Coil coil/Current=", entry("Coil coil/Power", power)}));
  EXPECT_NEAR(outcome["coil.current"] / 0.3, 1, 1e-3);
}

TEST(MagneticLoss, TheCoilDeliversItHoweverSmallThePowerFactor)
{
  const Outcome outcome(
      with(ferrite_rod(),
           {"Material metal/Relative permeability=", "Coil coil/Current=", "Coil coil/Voltage=4 kV rms",
            "Material metal/B-H curve=formula mu0*H + 0.45*tanh(H/160)", "Material metal/Core loss=formula f*B^2"}));
  EXPECT_LT(outcome["coil.power_factor"], 1e-4);
  EXPECT_NEAR(outcome["coil.power"] / outcome["part.power"], 1, 1e-3);
}

TEST(MagneticLoss, ALossThatNoLagCanDeliverIsWarnedOf)
{
  EXPECT_THAT(Outcome(with(ferrite_rod(), {"Material metal/Core loss=formula 1e4*f^1.3*B^2.6"})).warnings,
              testing::ElementsAre(HasSubstr("Core loss")));
}

double between(double low, double high)
{
  return low * std::pow(high / low, *rc::gen::resize(100, rc::gen::inRange(0, 1000)) / 1000.0);
}

RC_GTEST_PROP(Saturation, AColdStartConvergesAndTheCoilDeliversTheLoss, ())
{
  Rod rod{between(1, 3e4), between(0.3, 2.3), between(30, 3e4), 0, between(50, 1e5)};
  rod.coercive_field = *rc::gen::element(0.0, rod.knee / 2);
  Entries entries = with(rod.entries(), {"Mesh/Refinement=none", "Electromagnetics/Degree=2"});
  // A winding that lies on the rod leaves a voltage nothing to drive but the steel.
  if (*rc::gen::arbitrary<bool>())
    entries =
        with(entries, {"Coil coil/Current=", entry("Coil coil/Voltage", between(1e-6, 1e-2) * rod.frequency, "V peak"),
                       "Region winding/Radius=20, 20.5"});
  const Outcome outcome(entries);
  RC_ASSERT(outcome.failure == "");
  RC_ASSERT(std::abs(outcome["coil.power"] / outcome["part.power"] - 1) < 1e-3);
}
} // namespace
} // namespace eddyheat

#include <coupling/outcome.h>
#include <coupling/time_domain_rod.h>

#include <gmock/gmock.h>

namespace eddyheat
{
namespace
{
using namespace saturated_rod;

Outcome expect_loss(const TimeDomainRod &rod, const Entries &settings, double margin)
{
  SCOPED_TRACE(testing::PrintToString(settings) + entry(" current", rod.rod.current) + entry(" radius", rod.outer));
  Outcome outcome(with(rod.entries(), settings));
  EXPECT_NEAR(outcome["part.power"] / rod.solve().power, 1, margin);
  EXPECT_NEAR(outcome["coil.power"] / outcome["part.power"], 1, 1e-4);
  return outcome;
}

TEST(EquivalentPermeability, TheReferenceHasBesselsPowerWhereTheCurveIsStraight)
{
  const TimeDomainRod straight{{benchmarks::current, 9 * mu0 * 1e9, 1e9}};
  EXPECT_NEAR(straight.solve().power / benchmarks::rod({1 / Rod::resistivity, 10, 1e4}).power(), 1, 2e-3);
}

TEST(ParallelEquivalentPermeability, TheLossIsThatOfTheTimeDomainFromTheKneeToDeepSaturation)
{
  for (const Rod &rod : {Rod{300, 1.9, 3e4}, Rod{1000}, Rod{4000}, Rod{20000}, Rod{1500, 1.9, 100}})
    expect_loss({rod}, {}, 0.005);
}

TEST(EquivalentPermeability, ItHoldsUnderACurieFactor)
{
  for (const double factor : {0.6, 0.3, 0.1})
    expect_loss({{}, Rod::radius, 0, [=](double) { return factor; }}, {entry("Material metal/Curie factor", factor)},
                0.005);
}

TEST(EquivalentPermeability, ItHoldsForACurveThatDependsOnTemperature)
{
  expect_loss({{1000, 0.95, 3000}},
              {"Material metal/B-H curve=formula mu0*H + (1.9 - 0.002*(TC - 20))*H/(H + 1500*(1 + (TC - 20)/475))",
               "Material metal/Thermal conductivity=40", "Material metal/Specific heat=500",
               "Material metal/Density=8000", "Heat/Regions=part", "Heat/Initial temperature=495 C", "Time/End=1 us"},
              0.005);
}

TEST(EquivalentPermeability, ItHoldsUnderAHotLayer)
{
  // The factor rises from 0.1 to 1 over a third of the skin depth, or over two.
  for (const double layer : {2e-4, 1.2e-3})
    expect_loss(
        {{}, Rod::radius, 0, [=](double depth) { return std::min(1.0, 0.1 + 0.9 * depth / layer); }},
        {"Material metal/Curie factor=formula max(0, min(1, 0.1 + 0.9*(0.02 - r)/" + std::to_string(layer) + "))"},
        0.01);
}

TEST(EquivalentPermeability, ItHoldsInRodsAndTubesThatTheFluxFills)
{
  // The skin depth is 0.6 mm. In the thinnest rod the harmonics have four fifths of the loss.
  for (const double radius : {1.5e-3, 0.4e-3, 0.15e-3})
    expect_loss({{}, radius}, {}, 0.015);
  // The model is least exact where the flux just reaches the axis.
  expect_loss({{}, 0.7e-3}, {}, 0.025);
  for (const double wall : {1e-3, 0.5e-3, 0.2e-3})
    expect_loss({{}, 0.01, 0.01 - wall}, {}, 0.01);
  // The same with a bore that is a region of its own.
  expect_loss({{}, 1e-3, 0.85e-3},
              {"Region part/Radius=1", "Region bore/Shape=cylinder", "Region bore/Radius=0.85", "Region bore/Z=0, 10",
               "Region bore/Material=air"},
              0.015);
}

TEST(EquivalentPermeability, AThinPlateHasTheLossOfTheTimeDomain)
{
  // The flux just reaches its middle.
  const Entries plate = with(benchmarks::slab({4e6, 1, 1e4}).entries,
                             {"Material metal/Relative permeability=formula 1 + 1.9/(mu0*(H + 1500))",
                              "Region part/X=-0.2, 0.2", "Coil coil/Current=300 A peak", "Mesh/Tolerance=0.5 %"});
  EXPECT_NEAR(Outcome(plate)["part.power"] /
                  Outcome(with(plate, {"Electromagnetics/Phasor=time domain"}))["part.power"],
              1, 0.025);
}

TEST(EquivalentPermeability, APoorConductorGetsALossInProportionAndAnInsulatorNone)
{
  const Entries rod = TimeDomainRod{{100}}.entries();
  const auto power = [&](double conductivity)
  { return Outcome(with(rod, {entry("Material metal/Electrical conductivity", conductivity)}))["coil.power"]; };
  EXPECT_EQ(power(0), 0);

  // With H uniform, E is r / 2 times dB/dt.
  constexpr int n = 10000;
  double mean_square = 0;
  for (int i = 0; i < n; ++i)
  {
    const double angle = (i + 0.5) * pi / (2 * n);
    mean_square +=
        std::pow((mu0 + 1.9 * 1500 / std::pow(1e4 * std::sin(angle) + 1500, 2)) * 1e4 * 2e4 * pi * std::cos(angle), 2) /
        n;
  }
  for (const double conductivity : {1e-6, 1.0})
    EXPECT_NEAR(power(conductivity) / (conductivity * mean_square * pi * std::pow(Rod::radius, 4) / 8 * Rod::height), 1,
                0.015)
        << conductivity;
}

TEST(EquivalentPermeability, TheReactanceAndTheDepthOfTheLossAreThoseOfTheTimeDomain)
{
  const TimeDomainRod rod;
  const TimeDomainRod::Result exact = rod.solve();
  const Outcome outcome(with(rod.entries(), {"Line in/From=17, 5", "Line in/To=19.9999, 5", "Line in/Points=601"}));

  // Between the rod and the winding, and within that, the field is known.
  const double air = pi * (0.025 * 0.025 - 0.02 * 0.02) + 2 * pi * 0.005 * (0.025 / 3 + 0.005 / 12);
  const double own = outcome["coil.inductance"] - mu0 * air / Rod::height;
  EXPECT_NEAR(pi * rod.rod.frequency * own * std::pow(rod.rod.current, 2) / exact.reactive_power, 1, 0.01);

  double sum = 0, moment = 0;
  const std::vector<double> &densities = outcome.lines.back().loss_density;
  for (std::size_t i = 0; i < densities.size(); ++i)
  {
    const double radius = 0.017 + 5e-6 * static_cast<double>(i), weight = i + 1 == densities.size() ? 0.5 : 1;
    sum += weight * radius * densities[i];
    moment += weight * radius * densities[i] * (Rod::radius - radius);
  }
  EXPECT_NEAR(moment / sum / exact.mean_depth, 1, 0.02);
  EXPECT_NEAR(2 * pi * Rod::height * 5e-6 * sum / exact.power, 1, 0.01);
}

TEST(ParallelEquivalentPermeability, ItHoldsIn3DAndWithASurfaceImpedance)
{
  // At 100 kHz the rod's curvature is worth a third of a per cent to an impedance.
  const TimeDomainRod rod{{1000, 1.9, 1500, 0, 1e5}};
  expect_loss(rod, {"Dimension=3D", "Mesh/Tolerance=0.5 %"}, 0.01);
  expect_loss(rod, {"Region part/Skin=impedance"}, 0.01);
}

TEST(EquivalentPermeability, TheHarmonicsLossIsNoMagneticLoss)
{
  // In saturation each cycle loses the loop's area, 4 Hc Js, as deep as the flux goes. The fundamental has that too.
  const TimeDomainRod rod{{1000, 1.9, 1500, 800}};
  for (const std::string skin : {"resolved", "impedance"})
  {
    const Entries entries = with(rod.entries(), {"Region part/Skin=" + skin});
    const Outcome outcome(entries);
    EXPECT_NEAR(outcome["part.magnetic_power"] / solve(rod.rod).magnetic_power, 1, 0.1) << skin;
    EXPECT_NEAR(outcome["part.power"] / solve(rod.rod).power, rod.solve().power / solve(Rod()).power, 0.015) << skin;
  }
}

TEST(EquivalentPermeability, AVoltageGivesTheLossOfHarmonicBalance)
{
  // That is 0.3 % below the time domain.
  const Entries entries =
      with(TimeDomainRod().entries(), {"Coil coil/Current=", "Coil coil/Voltage=15 V peak", "Mesh/Tolerance=0.3 %"});
  const double balanced = Outcome(with(entries, {"Electromagnetics/Harmonics=1, 3, 5, 7, 9"}))["part.power"];
  EXPECT_NEAR(Outcome(entries)["part.power"] / balanced, 1.003, 0.01);
}

TEST(EquivalentPermeability, ASilentSecondFrequencyChangesNothing)
{
  expect_loss({}, {"Electromagnetics/Frequency=10 kHz, 233 kHz", "Coil coil/Current=1000 A peak, 0"}, 0.005);
}

TEST(ParallelEquivalentPermeability, ASquareCurveConvergesFromColdToAgarwalsLoss)
{
  // Agarwal (1959) has 16 / 3π times H² / 2σδ, with δ² = 2 H / ωσB. The rod's curvature takes 0.5 % off that.
  const Entries rod = TimeDomainRod{{200}}.entries();
  const double field = 2e4, depth = std::sqrt(2 * field * Rod::resistivity / (2e4 * pi * (1.8 + mu0 * field / 2)));
  const double power = 2 * pi * Rod::radius * Rod::height * 8 / (3 * pi) * field * field * Rod::resistivity / depth;
  for (const Entries &settings :
       {Entries{"Material metal/B-H curve=table 10 A/m: 1.8 T; 1 kA/m: 1.802 T"},
        {"Material metal/B-H curve=formula mu0*H + 1.8*tanh(H)"},
        {"Material metal/B-H curve=formula mu0*H + 1.8*min(H/10, 1)", "Dimension=3D", "Symmetry/Sectors=32"}})
  {
    const Outcome outcome(with(rod, settings));
    ASSERT_EQ(outcome.failure, "") << settings[0];
    EXPECT_NEAR(outcome["part.power"] / power, 0.995, 0.015) << settings[0];
  }
}

TEST(SquareCurve, ItConvergesUnderAVoltageBesideAShortCoilAndWithListedHarmonics)
{
  const std::string square = "Material metal/B-H curve=table 10 A/m: 1.8 T; 1 kA/m: 1.802 T";
  const Entries rod = with(TimeDomainRod().entries(), {square, "Mesh/Tolerance=1 %"});
  for (const Entries &settings : {Entries{"Coil coil/Current=", "Coil coil/Voltage=15 V peak"},
                                  {"Air/Radius=", "Air/Z=", "Air/Flux normal=", "Region part/Z=-10, 20"},
                                  {"Electromagnetics/Harmonics=1, 3"}})
  {
    const Outcome outcome(with(rod, settings));
    ASSERT_EQ(outcome.failure, "") << settings[0];
    EXPECT_NEAR(outcome["coil.power"] / outcome["part.power"], 1, 1e-3) << settings[0];
  }
}

TEST(EquivalentPermeability, ATableThatStopsShortGivesTheLossOfItsWholeCurve)
{
  expect_loss({}, {"Material metal/B-H curve=table 500 A/m: 0.4756 T; 1000 A/m: 0.7613 T; 2500 A/m: 1.1906 T"}, 0.005);
}
} // namespace
} // namespace eddyheat

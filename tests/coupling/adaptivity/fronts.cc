#include <coupling/outcome.h>

#include <field/benchmarks.h>

#include <gmock/gmock.h>

namespace eddyheat
{
namespace
{
using namespace case_text;

Entries curie_rod()
{
  return with(benchmarks::rod().entries,
              {"Region part/Radius=15", "Coil coil/Current=800 A peak", "Material metal/Electrical conductivity=",
               "Material metal/Resistivity=table 20 C: 2e-7; 400 C: 5e-7; 760 C: 1.05e-6; 1200 C: 1.22e-6",
               "Material metal/Relative permeability=200", "Material metal/Curie factor=formula max(0, 1 - (TC/760)^6)",
               "Material metal/Thermal conductivity=table 20 C: 48; 800 C: 27; 1200 C: 29",
               "Material metal/Specific heat=table 20 C: 470; 700 C: 800; 760 C: 1800; 820 C: 650",
               "Material metal/Density=7800", "Heat/Regions=part", "Heat/Initial temperature=20 C",
               "Surface mantle/Side=r max", "Surface mantle/Convection=10", "Surface mantle/Emissivity=0.8",
               "Surface mantle/Ambient temperature=20 C", "Time/End=60 s", "Time/Report at=3 s, 30 s",
               "Probe axis/Point=0, 5", "Probe skin/Point=15, 5"});
}

/// The mean length of the steps that end between two times.
double mean_step(const Outcome &outcome, double from, double to)
{
  return (to - from) /
         static_cast<double>(std::distance(outcome.steps.upper_bound(from), outcome.steps.upper_bound(to)));
}

TEST(ParallelCuriePoint, ARodIsWithinTheToleranceAndItsStepsShortenAndLengthenWithoutOscillation)
{
  // Finite volumes along the radius, with 800 cells and steps of 0.5 ms.
  const Outcome outcome(curie_rod());
  ASSERT_EQ(outcome.failure, "");
  EXPECT_NEAR(outcome.steps.at(3).at("axis.temperature") - zero_celsius, 155.2, 1);
  EXPECT_NEAR(outcome.steps.at(3).at("skin.temperature") - zero_celsius, 761.8, 1);
  EXPECT_NEAR(outcome.steps.at(30).at("axis.temperature") - zero_celsius, 813.3, 1);
  EXPECT_NEAR(outcome.steps.at(30).at("skin.temperature") - zero_celsius, 903.6, 1);
  EXPECT_LT(mean_step(outcome, 2, 4), mean_step(outcome, 30, 60) / 3);

  int turns_of_power = 0;
  double power = 0, rise = 1, surface = 0;
  for (const auto &[time, figures] : outcome.steps)
  {
    EXPECT_GT(figures.at("skin.temperature"), surface) << time;
    EXPECT_LT(figures.at("run.energy_balance_error"), 1e-4) << time;
    const double change = figures.at("part.power") - power;
    turns_of_power += change * rise < 0 && time < 20 ? 1 : 0;
    power += change;
    rise = change;
    surface = figures.at("skin.temperature");
  }
  EXPECT_EQ(turns_of_power, 1);
}

TEST(CuriePoint, SaturatingSteelTakesFewLinearSolvesAndDropsTheFrontsCellsAfterwards)
{
  const Outcome outcome(with(curie_rod(), {"Material metal/Relative permeability=",
                                           "Material metal/B-H curve=formula mu0*H + 1.9*H/(H + 1500)",
                                           "Material metal/Curie factor=table 740 C: 1; 760 C: 0",
                                           "Coil coil/Current=1500 A peak", "Mesh/Tolerance=0.02 %"}));
  ASSERT_EQ(outcome.failure, "");
  double most_cells = 0;
  for (const auto &[time, figures] : outcome.steps)
    most_cells = std::max(most_cells, figures.at("run.cells"));
  EXPECT_GT(outcome["axis.temperature"], zero_celsius + 760);
  EXPECT_LT(outcome["run.cells"], 0.7 * most_cells);
  EXPECT_LE(outcome["run.linear_solves_mean"], 5);
}

TEST(CuriePoint, ASteadyStateSettlesOnTheSteepFlankOfThePermeability)
{
  const Outcome outcome(
      with(curie_rod(),
           {"Material metal/Relative permeability=", "Material metal/B-H curve=formula mu0*H + 1.9*H/(H + 1500)",
            "Material metal/Curie factor=table 760 C: 1; 770 C: 0", "Coil coil/Current=100 A peak",
            "Time/End=steady state", "Time/Report at="}));
  ASSERT_EQ(outcome.failure, "");
  // Magnetic, the rod would take several times what it can shed, and without magnetism a small part of that.
  EXPECT_NEAR(outcome["skin.temperature"] - zero_celsius, 765, 5);
}

/// A bar at its solidus whose end is put at 100 K more. Its melting range is a second phase with a great heat capacity,
/// so Neumann's similarity solution holds exactly.
double melt_temperature(double x, double time)
{
  const double diffusivity = 200 / 2.7e6, ratio = std::sqrt(1 + 400e3 / 0.2 / 1000);
  double low = 0.1, high = 0.5;
  while (high - low > 1e-12)
  {
    const double front = (low + high) / 2, beyond = ratio * front;
    const bool advances = 99.8 * std::exp(-front * front) / std::erf(front) >
                          0.2 * ratio * std::exp(-beyond * beyond) / std::erfc(beyond);
    (advances ? low : high) = front;
  }
  return zero_celsius + 760 - 99.8 * std::erf(x / (2 * std::sqrt(diffusivity * time))) / std::erf(low);
}

TEST(ParallelMelting, AFrontFollowsNeumannsSolutionAcrossChangesOfTheMesh)
{
  for (const double tolerance : {1.0, 0.2})
  {
    const Outcome outcome({"Dimension=planar", "Length unit=mm", "Region bar/Shape=box", "Region bar/X=0, 200",
                           "Region bar/Y=0, 5", "Region bar/Material=metal", "Material metal/Thermal conductivity=200",
                           "Material metal/Specific heat=1000", "Material metal/Density=2700",
                           "Material metal/Latent heat=400 kJ/kg", "Material metal/Melting range=660 C, 660.2 C",
                           "Heat/Regions=bar", "Heat/Initial temperature=660 C",
                           entry("Heat/Tolerance", tolerance, "K"), "Surface hot/Side=x min",
                           "Surface hot/Temperature=760 C", "Time/End=60 s", "Probe melt/Point=20, 2.5"});
    ASSERT_EQ(outcome.failure, "");
    EXPECT_NEAR(outcome["melt.temperature"], melt_temperature(0.02, 60), tolerance);
    EXPECT_LT(outcome["run.energy_balance_error"], 1e-4);
    EXPECT_GT(outcome["run.cells"], outcome.steps.at(0).at("run.cells"));
  }
}

TEST(Melting, ARodTakesItsLatentHeatHoweverLongTheSteps)
{
  const double mass = 2700 * pi * 0.02 * 0.02 * 0.01, power = mass * (1000 * 780 + 400e3) / 100;
  for (const char *step : {"Time/Step=", "Time/Step=100 s"})
  {
    const Outcome outcome(
        with(benchmarks::rod().entries,
             {"Coil coil/Current=", entry("Coil coil/Power", power), "Material metal/Thermal conductivity=200",
              "Material metal/Specific heat=1000", "Material metal/Density=2700",
              "Material metal/Latent heat=400 kJ/kg", "Material metal/Melting range=660 C, 661 C", "Heat/Regions=part",
              "Heat/Initial temperature=20 C", "Time/End=100 s", step}));
    ASSERT_EQ(outcome.failure, "");
    EXPECT_NEAR(outcome["part.temperature_mean"] - zero_celsius, 800, 0.1) << step;
  }
}
} // namespace
} // namespace eddyheat

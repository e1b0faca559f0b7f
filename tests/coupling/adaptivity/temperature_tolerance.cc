#include <coupling/outcome.h>
#include <coupling/radial_rod.h>

#include <heat/benchmarks.h>

#include <gmock/gmock.h>

#include <set>

namespace eddyheat
{
namespace
{
using namespace heat_benchmarks;
using testing::HasSubstr;

/// The error is within the tolerance, and known to a factor of 3.
void expect_honest(const Outcome::Figures &figures, double error, double tolerance)
{
  const double estimate = figures.at("run.estimated_temperature_error");
  EXPECT_LE(error, tolerance);
  EXPECT_LE(estimate, tolerance);
  EXPECT_LE(estimate, 3 * error);
  EXPECT_GE(estimate, error / 3);
}

void expect_sound(const Outcome &outcome)
{
  EXPECT_EQ(outcome.failure, "");
  EXPECT_THAT(outcome.warnings, testing::IsEmpty());
  for (const auto &[time, figures] : outcome.steps)
    EXPECT_LT(figures.at("run.energy_balance_error"), 1e-4) << "at " << time << " s";
}

double true_error(const Outcome::Figures &figures, const radial_rod::Solution &exact)
{
  return std::max({std::abs(figures.at("axis.temperature") - exact.axis),
                   std::abs(figures.at("skin.temperature") - exact.skin),
                   std::abs(figures.at("part.temperature_max") - exact.maximum),
                   std::abs(figures.at("part.temperature_mean") - exact.mean)});
}

/// Its surface passes 800 C in 20 s, and the resistivity there trebles.
constexpr radial_rod::Rod rod{1500, 50};

/// At 3 s and at the end, which is that or 20 s.
void expect_heated_rod(const Entries &settings, double tolerance, double field_tolerance)
{
  SCOPED_TRACE(testing::PrintToString(settings) + entry(" tolerance", tolerance));
  const Outcome outcome(with(
      with(rod.entries(), {"Time/End=20 s", "Time/Report at=3 s", entry("Heat/Tolerance", tolerance, "K")}), settings));
  expect_sound(outcome);
  static const std::map<double, radial_rod::Solution> references{{3, solve(rod, 3)}, {20, solve(rod, 20)}};
  for (const double time : std::set{3.0, outcome.steps.rbegin()->first})
  {
    SCOPED_TRACE(entry("time", time));
    const Outcome::Figures &figures = outcome.steps.at(time);
    expect_honest(figures, true_error(figures, references.at(time)), tolerance);
    EXPECT_NEAR(figures.at("part.power") / references.at(time).power, 1, field_tolerance);
  }
}

TEST(RadialRod, TheReferenceHasBesselsPowerAndHasConverged)
{
  EXPECT_NEAR(radial_rod::solve({benchmarks::current, 0}, 0).power / benchmarks::rod({1 / 4.2e-7, 1, 1e4}).power(), 1,
              1e-6);
  // The error of an extrapolated value is a fifteenth of this difference.
  EXPECT_NEAR(solve(rod, 20, 40).skin, solve(rod, 20).skin, 1e-2);
}

TEST(ParallelTemperatureTolerance, HoldsForARodWhoseResistivityRisesAsItHeats)
{
  expect_heated_rod({}, 1, 1e-3);
}

TEST(TemperatureTolerance, HoldsForThatRodWithOtherTolerancesDegreesAndSchemes)
{
  expect_heated_rod({}, 0.05, 1e-3);
  expect_heated_rod({"Heat/Degree=1", "Electromagnetics/Degree=2"}, 2, 1e-3);
  // With short steps, since the errors of mesh and steps have opposite signs here. Where they cancel, the true error
  // is small by luck and the estimate is not.
  expect_heated_rod({"Heat/Degree=2", "Electromagnetics/Degree=1", "Mesh/Tolerance=5 %", "Time/Step=0.25 s"}, 5, 5e-2);
  expect_heated_rod({"Time/Scheme=implicit Euler"}, 3, 1e-3);
}

TEST(TemperatureTolerance, HoldsForThatRodIn3D)
{
  expect_heated_rod({"Dimension=3D", "Time/End=3 s"}, 5, 1e-2);
}

TEST(ParallelTemperatureTolerance, HoldsForACoupledSteadyState)
{
  const radial_rod::Rod cooled{2000, 1000};
  const radial_rod::Solution exact = solve(cooled, 1500, 20);
  for (const int degree : {1, 2})
  {
    const Outcome outcome(with(cooled.entries(), {"Time/End=steady state", entry("Heat/Degree", degree),
                                                  "Electromagnetics/Degree=2", "Heat/Tolerance=0.5 K"}));
    expect_sound(outcome);
    expect_honest(outcome.steps.at(0), true_error(outcome.steps.at(0), exact), 0.5);
    EXPECT_NEAR(outcome["part.power"] / exact.power, 1, 1e-3);
  }
}

TEST(TemperatureTolerance, HoldsForNafemsT3)
{
  const Outcome outcome(with(nafems_t3(), {"Heat/Tolerance=0.02 K"}));
  expect_sound(outcome);
  EXPECT_NEAR(outcome["inside.temperature"], nafems_t3_temperature(), 0.02);
}

TEST(ParallelTemperatureTolerance, HoldsForNafemsT4WithFewerUnknownsThanOnAUniformMesh)
{
  const Entries entries = with(nafems_t4(), {"Heat/Degree=1", "Heat/Tolerance=0.02 K"});
  const Outcome adaptive(entries), uniform(with(entries, {"Mesh/Refinement=uniform"}));
  for (const Outcome *outcome : {&adaptive, &uniform})
  {
    expect_sound(*outcome);
    EXPECT_NEAR((*outcome)["edge.temperature"], nafems_t4_temperature(), 0.02);
  }
  EXPECT_LT(adaptive["run.unknowns"], uniform["run.unknowns"]);
}

TEST(TemperatureTolerance, HoldsWhenAFixedTemperatureSetsInLater)
{
  for (const char *delay :
       {"Surface hot/Where=formula t > 2.1", "Surface hot/Temperature=formula if(t > 2.1, 773.15, 273.15)"})
  {
    const Outcome outcome(with(shocked_bar(), {delay}));
    expect_sound(outcome);
    EXPECT_NEAR(outcome["inside.temperature"], shocked_bar_temperature(0.004, 10 - 2.1), 1) << delay;
  }
}

/// How often the number of cells rose and fell from one step to the next, after the first.
std::pair<int, int> changes_of_mesh(const Outcome &outcome)
{
  std::pair<int, int> changes;
  for (auto step = std::next(outcome.steps.begin(), 2); step != outcome.steps.end(); ++step)
  {
    const double change = step->second.at("run.cells") - std::prev(step)->second.at("run.cells");
    changes.first += change > 0 ? 1 : 0;
    changes.second += change < 0 ? 1 : 0;
  }
  return changes;
}

TEST(ParallelAdaptivity, TheMeshFollowsAThermalShockAndIsCoarsenedAfterIt)
{
  const Outcome outcome(
      with(shocked_bar(), {"Heat/Degree=2", "Heat/Tolerance=0.3 K", "Time/Report at=0.5 s, 5 s", "Time/End=500 s"}));
  expect_sound(outcome);
  for (const double time : {0.5, 5.0, 500.0})
    EXPECT_NEAR(outcome.steps.at(time).at("inside.temperature"), shocked_bar_temperature(0.004, time), 0.3) << time;
  EXPECT_GT(changes_of_mesh(outcome).second, 0);
}

TEST(ParallelAdaptivity, TheHeatPutInIsKeptAcrossRefinementAndCoarsening)
{
  // The skin of an insulated rod shrinks tenfold and grows again, and at each time it takes Bessel's power.
  const Outcome outcome(
      with(rod.entries(), {"Material metal/Resistivity=table 0 s: 1e-6; 5 s: 1e-8; 10 s: 1e-6",
                           "Material metal/Thermal conductivity=400", "Material metal/Specific heat=500",
                           "Surface mantle/Convection=0", "Surface mantle/Emissivity=0", "Time/End=20 s",
                           "Heat/Degree=2", "Electromagnetics/Degree=2", "Mesh/Tolerance=1e-4", "Mesh/Cell size=10"}));
  expect_sound(outcome);
  const auto [refinements, coarsenings] = changes_of_mesh(outcome);
  EXPECT_GT(refinements, 0);
  EXPECT_GT(coarsenings, 0);
  const auto power = [](double resistivity) {
    return benchmarks::rod({1 / resistivity, 1, 1e4}).power() * std::pow(rod.current / benchmarks::current, 2);
  };
  const double mean_power = boost::math::quadrature::gauss<double, 15>::integrate(power, 1e-8, 1e-6) / (1e-6 - 1e-8);
  const double capacity = 500 * 7900 * pi * 0.02 * 0.02 * 0.01;
  EXPECT_NEAR(outcome["part.temperature_mean"], room_temperature + 10 * (mean_power + power(1e-6)) / capacity, 1);
}

TEST(Transient, ReportTimesAreHitExactly)
{
  for (const char *step : {"Time/Step=", "Time/Step=0.3 s"})
  {
    const Outcome outcome(with(nafems_t3(), {"Time/Report at=0.1 s, 1.7 s, 1.7001 s", "Time/End=4 s", step}));
    EXPECT_EQ(outcome.failure, "");
    for (const double time : {0.0, 0.1, 1.7, 1.7001, 4.0})
    {
      EXPECT_EQ(outcome.steps.count(time), 1) << time;
      EXPECT_THAT(outcome.snapshot_times, testing::Contains(time));
    }
    EXPECT_EQ(outcome.steps.rbegin()->first, 4);
    EXPECT_EQ(outcome["run.steps"], outcome.steps.size() - 1);
  }
}

TEST(ParallelTransient, AFixedStepThatIsTooLongOnlyWarns)
{
  const Outcome outcome(with(nafems_t3(), {"Heat/Tolerance=0.02 K", "Time/Step=8 s"}));
  EXPECT_EQ(outcome.failure, "");
  EXPECT_THAT(outcome.warnings, testing::ElementsAre(HasSubstr("Shorten the Step")));
  EXPECT_EQ(outcome["run.steps"], 4);
  EXPECT_GT(std::abs(outcome["inside.temperature"] - nafems_t3_temperature()), 0.02);
}

TEST(ParallelTransient, APropertyThatFailsOnTheWayEndsTheRunAndKeepsTheSteps)
{
  const Outcome outcome(with(nafems_t3(), {"Material metal/Thermal conductivity=formula 35 + sqrt(50 - TC)"}));
  EXPECT_THAT(outcome.failure, HasSubstr("Thermal conductivity"));
  // The driven face passes 50 C at 40 / 6 s.
  EXPECT_GT(outcome.steps.rbegin()->first, 6);
  EXPECT_LT(outcome.steps.rbegin()->first, 8);
}
} // namespace
} // namespace eddyheat

#include "outcome.h"

#include <field/benchmarks.h>

#include <gmock/gmock.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;

const Entries algorithm_1{"Coupling/Scheme=Gauss-Seidel", "Time/Scheme=implicit Euler"};
constexpr double capacity = 8000 * 500 * pi * 0.02 * 0.02 * 0.01;

double conductivity(double rise)
{
  return 1.4e6 / (1 + 0.004 * rise);
}

double rod_power(double rise)
{
  return 100 * rod({conductivity(rise), 1, 1e4}).power();
}

/// So good a conductor of heat that it has one temperature.
Entries stirred(const Entries &settings)
{
  return with(with(rod().entries, {"Coil coil/Current=1000 A peak",
                                   "Material metal/Electrical conductivity=formula 1.4e6/(1 + 0.004*(TC - 20))",
                                   "Material metal/Thermal conductivity=1e7", "Material metal/Specific heat=500",
                                   "Material metal/Density=8000", "Heat/Regions=part", "Heat/Initial temperature=20 C",
                                   "Time/End=4 s", "Time/Step=2 s"}),
              settings);
}

TEST(ParallelGaussSeidel, EachIterateIsThatOfThePrintedAlgorithm)
{
  const Outcome outcome(stirred(with(algorithm_1, {"Coupling/Tolerance=0.01 K"})));
  ASSERT_EQ(outcome.failure, "");
  std::vector<Iteration> expected;
  double rise = 0;
  for (const double time : {2, 4})
  {
    const double start = rise;
    for (int number = 1; number <= 2 || expected.back().change > 0.01; ++number)
    {
      // Equation (16) has the last field's |A|², and the new temperature's conductivity.
      const double last = rise, over_conductivity = rod_power(last) / conductivity(last);
      for (int round = 0; round < 100; ++round)
        rise = start + 2 * over_conductivity * conductivity(rise) / capacity;
      expected.push_back({time, number, std::abs(rise - last)});
    }
  }
  ASSERT_EQ(outcome.rounds.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i)
  {
    EXPECT_EQ(std::tuple(outcome.rounds[i].time, outcome.rounds[i].number),
              std::tuple(expected[i].time, expected[i].number));
    EXPECT_NEAR(outcome.rounds[i].change / expected[i].change, 1, 0.03);
  }
  EXPECT_NEAR(outcome["part.temperature_mean"], room_temperature + rise, 0.3);
}

TEST(GaussSeidel, ItTakesTwoIterationsWhereOneWouldDo)
{
  EXPECT_EQ(Outcome(stirred(
                with(algorithm_1, {"Material metal/Electrical conductivity=1.4e6"})))["run.coupling_iterations_mean"],
            2);
}

TEST(GaussSeidel, ItFindsASteadyState)
{
  const Outcome outcome(stirred({algorithm_1[0], "Time/End=steady state", "Time/Step=", "Surface mantle/Side=r max",
                                 "Surface mantle/Convection=2e4", "Surface mantle/Ambient temperature=20 C"}));
  const double rise = outcome["part.temperature_mean"] - room_temperature;
  EXPECT_NEAR(rod_power(rise) / (2e4 * 2 * pi * 0.02 * 0.01), rise, 0.3);
}

TEST(FrozenMaterials, TheFieldIsSolvedOnceAtTheInitialTemperature)
{
  const Outcome outcome(stirred({"Coupling/Materials=frozen", "Heat/Initial temperature=120 C"}));
  EXPECT_NEAR(outcome["part.temperature_mean"], room_temperature + 100 + 4 * rod_power(100) / capacity, 0.3);
  EXPECT_EQ(outcome["run.field_solves"], outcome.steps.at(0).at("run.field_solves"));
}

TEST(SourceTerm, ItPutsThePowerThatPassesThroughTheWindingIntoIt)
{
  const Entries entries = stirred({"Coupling/Materials=frozen", "Region winding/Material=potting",
                                   "Material potting/Thermal conductivity=1e7", "Material potting/Specific heat=1000",
                                   "Material potting/Density=4000", "Heat/Regions=part, winding"});
  EXPECT_NEAR(Outcome(entries)["winding.temperature_mean"], room_temperature, 1e-6);
  const double of_winding = 4e6 * pi * (0.03 * 0.03 - 0.025 * 0.025) * 0.01;
  EXPECT_NEAR(Outcome(with(entries, {"Coupling/Source term=true"}))["winding.temperature_mean"],
              room_temperature + 4 * rod_power(0) / of_winding, 0.5);
}

TEST(ParallelLumped, ItMeetsItsToleranceWithASoundEstimateOnStraightAndCurvedMeshes)
{
  for (const auto &[benchmark, dimension, tolerance] : {std::tuple(slab(), "planar", 2e-3),
                                                        {wire(), "planar", 5e-3},
                                                        {sphere(), "axisymmetric", 1e-2},
                                                        {rod(), "3D", 3e-2}})
  {
    const Outcome outcome(
        with(benchmark.entries, {"Electromagnetics/Material matrices=lumped", std::string("Dimension=") + dimension,
                                 entry("Mesh/Tolerance", tolerance)}));
    ASSERT_EQ(outcome.failure, "");
    const double omega = 2 * pi * case_of(benchmark.entries).electromagnetics->frequency();
    const double error =
        benchmark.error(outcome["part.power"], {outcome["coil.resistance"], omega * outcome["coil.inductance"]});
    EXPECT_LT(error, outcome["run.estimated_error"]) << dimension;
    EXPECT_GT(3 * error, outcome["run.estimated_error"]) << dimension;
  }
}
} // namespace
} // namespace eddyheat

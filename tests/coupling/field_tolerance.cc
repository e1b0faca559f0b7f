#include "outcome.h"

#include <field/benchmarks.h>

#include <gmock/gmock.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;
using testing::HasSubstr;

double true_error(const Benchmark &benchmark, const Outcome &outcome)
{
  const double omega = 2 * pi * case_of(benchmark.entries).electromagnetics->frequency();
  return benchmark.error(outcome["part.power"], {outcome["coil.resistance"], omega * outcome["coil.inductance"]});
}

/// The run ends within its tolerance, and knows its error to a factor of 3.
void expect_honest(const Benchmark &benchmark, int degree, double tolerance, const Entries &settings = {})
{
  SCOPED_TRACE(entry("degree", degree) + entry("tolerance", tolerance));
  const Outcome outcome(with(with(benchmark.entries, settings),
                             {entry("Electromagnetics/Degree", degree), entry("Mesh/Tolerance", tolerance)}));
  EXPECT_EQ(outcome.failure, "");
  const double error = true_error(benchmark, outcome), estimate = outcome["run.estimated_error"];
  EXPECT_LE(error, tolerance);
  EXPECT_LE(estimate, tolerance);
  EXPECT_LE(estimate, 3 * error);
  EXPECT_GE(estimate, error / 3);
}

void expect_honest_in_2d(const Benchmark &benchmark)
{
  expect_honest(benchmark, 1, 1e-2);
  expect_honest(benchmark, 2, 1e-4);
  expect_honest(benchmark, 3, 1e-3);
  expect_honest(benchmark, 3, 1e-5);
}

TEST(ParallelFieldTolerance, HoldsForARod)
{
  expect_honest_in_2d(rod());
}

TEST(FieldTolerance, HoldsForAThinSkin)
{
  expect_honest_in_2d(thin_skin());
}

TEST(FieldTolerance, HoldsForASlab)
{
  expect_honest_in_2d(slab());
}

TEST(ParallelFieldTolerance, HoldsForASolidWire)
{
  expect_honest_in_2d(wire());
}

TEST(FieldTolerance, HoldsForASphereInOpenSpace)
{
  expect_honest_in_2d(sphere());
}

TEST(ParallelFieldTolerance, HoldsForARodIn3D)
{
  expect_honest(rod(), 2, 1e-2, {"Dimension=3D"});
}

TEST(FieldTolerance, HoldsForARodIn3DAtTheLowestOrder)
{
  expect_honest(rod(), 1, 3e-2, {"Dimension=3D"});
}

TEST(FieldTolerance, HoldsForASphereIn3D)
{
  expect_honest(sphere({1.4e6, 1, 2e4}), 2, 1e-2, {"Dimension=3D"});
}

TEST(FieldTolerance, AdaptiveRefinementNeedsFewerUnknownsThanUniformForAnError)
{
  for (const Benchmark &benchmark : {thin_skin(), sphere()})
  {
    const Entries entries = with(benchmark.entries, {"Electromagnetics/Degree=1", "Mesh/Tolerance=1e-2"});
    const Outcome adaptive(entries), uniform(with(entries, {"Mesh/Refinement=uniform"}));
    EXPECT_EQ(adaptive.failure + uniform.failure, "");
    EXPECT_GT(adaptive.cycles.size(), 1);
    EXPECT_LT(adaptive["run.unknowns"], uniform["run.unknowns"]);
    // At this degree the error falls as one over the unknowns, so their product compares like with like.
    EXPECT_LT(adaptive["run.unknowns"] * true_error(benchmark, adaptive),
              uniform["run.unknowns"] * true_error(benchmark, uniform));
  }
}

const Entries out_of_reach = with(rod().entries, {"Electromagnetics/Degree=1", "Mesh/Tolerance=1e-7"});

TEST(ParallelFieldTolerance, OneOutOfReachFailsAndKeepsTheResults)
{
  const Outcome outcome(with(out_of_reach, {"Mesh/Maximum unknowns=2000"}));
  EXPECT_THAT(outcome.failure, HasSubstr("Maximum unknowns"));
  EXPECT_LT(true_error(rod(), outcome), 1e-2);
}

TEST(ParallelFieldTolerance, WithNoRefinementAMissOnlyWarns)
{
  const Outcome outcome(with(out_of_reach, {"Mesh/Refinement=none", "Mesh/Cell size=1"}));
  EXPECT_EQ(outcome.failure, "");
  EXPECT_THAT(outcome.warnings, testing::ElementsAre(HasSubstr("above the tolerance")));
  ASSERT_EQ(outcome.cycles.size(), 1);
  EXPECT_EQ(outcome.cycles[0].cells, 40 * 10);
  EXPECT_NEAR(outcome.cycles[0].cells_per_skin_depth.value(), 1e3 / std::sqrt(pi * 1e4 * mu0 * 1.4e6), 1e-9);
}

TEST(ParallelFigures, ACoilsSourceFeedsThePartAndTheSeriesElements)
{
  const Outcome outcome(
      with(rod().entries, {"Coil coil/Current=", "Coil coil/Voltage=1 V peak", "Coil coil/Resistance=1 mohm",
                           "Coil coil/Load resistance=2 mohm", "Mesh/Tolerance=1e-6", "Probe gap/Point=22, 5",
                           "Line across/From=21, 5", "Line across/To=35, 5", "Line across/Points=15"}));
  const Complex drawn = 1.0 / (rod().impedance + 3e-3), in_gap = mu0 * drawn / 0.01;
  EXPECT_NEAR(outcome["coil.current"] / std::abs(drawn), 1, 1e-6);
  EXPECT_NEAR(outcome["coil.voltage"], 1, 1e-12);
  EXPECT_NEAR(outcome["coil.power"] / (drawn.real() / 2), 1, 1e-5);
  EXPECT_NEAR(outcome["coil.load_power"] / (1e-3 * std::norm(drawn)), 1, 1e-5);
  EXPECT_NEAR(outcome["coil.resistance"] / rod().impedance.real(), 1, 1e-5);
  EXPECT_LT(std::abs(Complex(outcome["gap.Bz_re"], outcome["gap.Bz_im"]) / in_gap - 1.0), 1e-3);
  // Across the winding, from 25 to 30 mm, the field falls evenly to nothing.
  for (int i = 0; i < 15; ++i)
    EXPECT_LT(std::abs(outcome.lines.at(0).flux_density.at(i)[1] / in_gap - std::clamp((9 - i) / 5.0, 0.0, 1.0)), 1e-3);
}
} // namespace
} // namespace eddyheat

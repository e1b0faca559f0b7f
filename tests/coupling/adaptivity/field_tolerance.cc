#include <coupling/outcome.h>

#include <eddyheat/meshing/start_mesh.h>
#include <field/benchmarks.h>
#include <field/filaments.h>

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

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
  const Entries entries = with(with(benchmark.entries, settings),
                               {entry("Electromagnetics/Degree", degree), entry("Mesh/Tolerance", tolerance)});
  const Outcome outcome(entries);
  EXPECT_EQ(outcome.failure, "");
  const double error = true_error(benchmark, outcome), estimate = outcome["run.estimated_error"];
  EXPECT_LE(error, tolerance);
  EXPECT_LE(estimate, tolerance);
  // The curved cells' share is a bound that no refinement lowers, and each version of Gmsh has its own.
  EXPECT_LE(estimate, 3 * error + 2 * start_mesh(case_of(entries)).geometry_error);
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

/// A strip, 134 by 0.428 mm, close under two bars. The field is odd about the strip's middle.
Entries thin_strip(const Entries &regions)
{
  return with({"Dimension=planar", "Length unit=mm", "Electromagnetics/Frequency=294 Hz",
               "Material metal/Electrical conductivity=1.77e7", "Region part/Material=metal", "Coil coil/Regions=go",
               "Coil coil/Return regions=back", "Coil coil/Type=solid", "Material bars/Electrical conductivity=5.8e7",
               "Region go/Material=bars", "Region back/Material=bars", "Coil coil/Current=1 A peak"},
              regions);
}

void expect_power_of_filaments(const Outcome &outcome)
{
  const auto power = [](int n)
  {
    using namespace filaments;
    return induced_power({divided({{0, 67e-3}, {-0.428e-3, 0}}, 6 * n, n / 8), 1.77e7},
                         {divided({{30.1e-3, 47.7e-3}, {1.61e-3, 19.21e-3}}, n, n), 5.8e7}, 294);
  };
  static const double extrapolated = (4 * power(16) - power(8)) / 3;
  EXPECT_EQ(outcome.failure, "");
  EXPECT_LE(outcome["run.estimated_error"], 1e-3);
  EXPECT_NEAR(outcome["part.power"] / extrapolated, 1, outcome["run.estimated_error"]);
}

TEST(ParallelFieldTolerance, HoldsForAThinStripUnderABarAndItsReturn)
{
  expect_power_of_filaments(
      Outcome(thin_strip({"Region part/Shape=box", "Region part/X=-67, 67", "Region part/Y=-0.428, 0",
                          "Region go/Shape=box", "Region go/X=30.1, 47.7", "Region go/Y=1.61, 19.21",
                          "Region back/Shape=box", "Region back/X=-47.7, -30.1", "Region back/Y=1.61, 19.21"})));
}

/// A grid in Gmsh's format 2 whose middle column fans out into the air. Groups 1 to 4 are the strip, the bar,
/// its return and the air.
void write_strip_grid(const std::filesystem::path &path)
{
  std::vector<double> x{15, 25, 30.1, 33, 39, 45, 47.7, 55, 63, 66, 67, 68, 72, 90, 140, 300, 800, 2400, 8000};
  const std::vector<double> right = x, y{-8000, -2400, -800, -300,  -100, -35, -10, -3,  -0.428, 0,    1.61,
                                         4.5,   10.4,  16.3, 19.21, 30,   55,  120, 300, 800,    2400, 8000};
  for (const double one : right)
    x.insert(x.begin(), -one);
  std::ofstream file(path);
  file << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" << x.size() * y.size() << '\n';
  for (std::size_t i = 0; i < x.size() * y.size(); ++i)
  {
    const double u = x[i % x.size()], v = y[i / x.size()];
    file << i + 1 << ' ' << u + std::copysign(std::max(0.0, std::abs(v) - 30), u) << ' ' << v << " 0\n";
  }
  file << "$EndNodes\n$Elements\n" << (x.size() - 1) * (y.size() - 1) << '\n';
  for (std::size_t j = 0; j + 1 < y.size(); ++j)
    for (std::size_t i = 0, node = j * x.size() + 1; i + 1 < x.size(); ++i, ++node)
    {
      const double u = (x[i] + x[i + 1]) / 2, v = (y[j] + y[j + 1]) / 2;
      const bool in_strip = std::abs(u) < 67 && -0.428 < v && v < 0,
                 in_coil = std::abs(std::abs(u) - 38.9) < 8.8 && std::abs(v - 10.41) < 8.8;
      const int group = in_strip ? 1 : !in_coil ? 4 : u > 0 ? 2 : 3;
      file << node << " 3 2 " << group << ' ' << group << ' ' << node << ' ' << node + 1 << ' ' << node + 1 + x.size()
           << ' ' << node + x.size() << '\n';
    }
  file << "$EndElements\n";
}

TEST(FieldTolerance, HoldsForThatStripOnAMeshFileWithCellsAcrossItsMiddle)
{
  const std::filesystem::path path = std::filesystem::path(testing::TempDir()) / "eddyheat-strip-grid.msh";
  write_strip_grid(path);
  expect_power_of_filaments(Outcome(thin_strip(
      {"Mesh/File=" + path.string(), "Region part/Groups=1", "Region go/Groups=2", "Region back/Groups=3"})));
  std::filesystem::remove(path);
}

/// A copper ring whose resistance is over 40 times its reactance at 1 Hz.
void expect_inductance_of_ring(double tolerance, const Entries &settings)
{
  const Outcome outcome(
      with({"Dimension=axisymmetric", "Length unit=mm", "Region ring/Shape=cylinder", "Region ring/Radius=20, 30",
            "Region ring/Z=-10, 10", "Region ring/Material=copper", "Coil coil/Regions=ring", "Coil coil/Type=stranded",
            "Coil coil/Turns=1", "Coil coil/Fill factor=0.6", "Coil coil/Current=1 A peak",
            "Electromagnetics/Frequency=1 Hz", entry("Mesh/Tolerance", tolerance)},
           settings));
  const double exact = self_inductance({0.02, 0.03, -0.01, 0.01},
                                       std::count(settings.begin(), settings.end(), "Coil coil/Type=solid") > 0);
  EXPECT_EQ(outcome.failure, "");
  EXPECT_LE(outcome["run.estimated_error"], tolerance);
  EXPECT_NEAR(outcome["coil.self_inductance"] / exact, 1, outcome["run.estimated_error"])
      << testing::PrintToString(settings);
}

const Entries solid{"Coil coil/Type=solid", "Coil coil/Turns=", "Coil coil/Fill factor="};

TEST(ParallelFieldTolerance, HoldsForTheInductanceOfAResistiveWinding)
{
  expect_inductance_of_ring(1e-2, {"Electromagnetics/Degree=1"});
  expect_inductance_of_ring(1e-3, {"Electromagnetics/Degree=1", "Air/Model=boundary elements"});
  expect_inductance_of_ring(1e-2, with(solid, {"Electromagnetics/Degree=1", "Coil coil/Current=",
                                               "Coil coil/Voltage=1 V peak", "Coil coil/Resistance=1 mohm"}));
}

TEST(FieldTolerance, HoldsForThatInductanceIn3D)
{
  expect_inductance_of_ring(1e-2, {"Dimension=3D"});
  expect_inductance_of_ring(1e-2, with(solid, {"Dimension=3D"}));
  expect_inductance_of_ring(1e-2, with(solid, {"Dimension=3D", "Electromagnetics/Frequency=0.001 Hz"}));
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

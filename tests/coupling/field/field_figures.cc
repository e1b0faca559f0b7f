#include <coupling/outcome.h>

#include <field/benchmarks.h>

#include <gmock/gmock.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;

/// A rod of saturating steel under 40 kW, with tolerances so loose that the field's solves are rough.
Entries steel_rod(const Entries &settings)
{
  return with({"Dimension=axisymmetric", "Length unit=mm", "Region rod/Shape=cylinder", "Region rod/Radius=10",
               "Region rod/Z=-10, 10", "Region rod/Material=C45", "Region turn/Shape=cylinder",
               "Region turn/Radius=20, 25", "Region turn/Z=-8, 8", "Region turn/Material=copper",
               "Coil coil/Regions=turn", "Coil coil/Type=solid", "Coil coil/Power=40 kW",
               "Electromagnetics/Frequency=10 kHz", "Mesh/Tolerance=10 %", "Heat/Regions=rod",
               "Heat/Initial temperature=20 C", "Heat/Tolerance=100 K", "Time/End=0.6 s"},
              settings);
}

void expect_balance(const Outcome &outcome, std::optional<double> drive)
{
  EXPECT_EQ(outcome.failure, "");
  ASSERT_GT(outcome.steps.size(), 1);
  for (const auto &[time, figures] : outcome.steps)
    EXPECT_NEAR((figures.at("rod.power") + figures.at("turn.power")) / drive.value_or(figures.at("coil.power")), 1,
                1e-6)
        << time;
  for (std::size_t i = 0; drive && i < outcome.cycles.size(); ++i)
    EXPECT_NEAR((outcome.cycles[i].powers.at(0).value + outcome.cycles[i].powers.at(1).value) / *drive, 1, 1e-6) << i;
}

TEST(ParallelPowerBalance, TheRegionsTakeWhatAPowerDriveDeliversInEveryRow)
{
  expect_balance(Outcome(steel_rod({})), 40e3);
}

TEST(PowerBalance, TheyDoIn3D)
{
  expect_balance(Outcome(steel_rod({"Dimension=3D", "Symmetry/Flux parallel=x, y", "Symmetry/Flux normal=z",
                                    "Electromagnetics/Frequency=3 kHz", "Mesh/Refinement=none", "Time/End=0.05 s"})),
                 40e3);
}

TEST(PowerBalance, ACurrentOrAVoltageDeliversWhatTheyTake)
{
  for (const char *drive : {"Coil coil/Current=12 kA rms", "Coil coil/Voltage=30 V rms"})
    expect_balance(Outcome(steel_rod({"Coil coil/Power=", drive})), std::nullopt);
}

TEST(ParallelCellsPerSkinDepth, TheyDoubleUnderUniformRefinement)
{
  const Outcome outcome(with(sphere().entries, {"Electromagnetics/Degree=1", "Mesh/Refinement=uniform",
                                                "Mesh/Tolerance=3e-3", "Mesh/Maximum unknowns=30000"}));
  ASSERT_GT(outcome.cycles.size(), 2);
  for (std::size_t i = 1; i < outcome.cycles.size(); ++i)
    EXPECT_NEAR(outcome.cycles[i].cells_per_skin_depth.value() / outcome.cycles[i - 1].cells_per_skin_depth.value(), 2,
                0.05);
}

TEST(CellsPerSkinDepth, AConductorThatTakesLittlePowerHardlyCounts)
{
  // The core lies four skin depths under the rod's surface, and its own skin is a sixth as deep.
  const Outcome outcome(
      with(rod().entries, {"Mesh/Refinement=none", "Mesh/Cell size=1", "Region core/Shape=cylinder",
                           "Region core/Radius=3", "Region core/Z=0, 10", "Region core/Material=copper"}));
  const double skin_depth = 1e3 / std::sqrt(pi * 1e4 * mu0 * 1.4e6);
  EXPECT_NEAR(outcome.cycles.at(0).cells_per_skin_depth.value() / skin_depth, 1, 0.01);
}

/// The volume that a region's lattices fill, and the range of the current density on them.
struct Shown
{
  Shown(const Snapshot &snapshot, int region)
  {
    const Samples &samples = snapshot.samples;
    const std::size_t side = snapshot.subdivisions + 1;
    for (std::size_t i = 0; i < samples.points.size(); ++i)
    {
      if (samples.region[i] != region)
        continue;
      const double density = std::sqrt(squared_magnitude(samples.current_density[i]));
      least = std::min(least, density);
      most = std::max(most, density);
      if (i % side + 1 == side || i / side % side + 1 == side || i / side / side % side + 1 == side)
        continue;
      std::array<Vec3, 3> edges{};
      for (int corner = 0; corner < 8; ++corner)
        for (int d = 0; d < 3; ++d)
          edges[d] =
              edges[d] + (corner >> d & 1 ? 0.25 : -0.25) *
                             samples.points[i + (corner & 1) + side * ((corner >> 1 & 1) + side * (corner >> 2))];
      volume += dot(edges[0], cross(edges[1], edges[2]));
    }
    volume = ranks::sum(volume);
    least = ranks::min(least);
    most = ranks::max(most);
  }

  double volume = 0, least = HUGE_VAL, most = 0;
};

/// The winding is the second region, and has 100 ampere-turns.
void expect_uniform_winding(const Entries &shape, double section, double volume)
{
  const Outcome outcome(
      with({"Dimension=3D", "Length unit=mm", "Region plate/Shape=box", "Region plate/X=-50, 37",
            "Region plate/Y=-43, 50", "Region plate/Z=-10, 0", "Region plate/Material=aluminium",
            "Coil coil/Regions=winding", "Coil coil/Type=stranded", "Coil coil/Turns=100", "Coil coil/Current=1 A peak",
            "Electromagnetics/Frequency=50 Hz", "Electromagnetics/Degree=1", "Mesh/Refinement=none",
            "Mesh/Tolerance=10 %", "Line across/From=32, 0, 19", "Line across/To=38, 0, 21", "Line across/Points=5"},
           shape));
  const Shown winding(outcome.last_snapshot, 1), air(outcome.last_snapshot, -1);
  EXPECT_NEAR(winding.least * section, 100, 1e-6);
  EXPECT_NEAR(winding.most * section, 100, 1e-6);
  EXPECT_NEAR(winding.volume / volume, 1, 0.02);
  EXPECT_EQ(air.most, 0);
  for (const ComplexVec3 &density : outcome.lines.at(0).current_density)
    EXPECT_NEAR(density[1].real() * section, 100, 1e-4);
}

TEST(ParallelShownWinding, ARacetrackThatNoCellsFollowHasItsUniformCurrentDensity)
{
  expect_uniform_winding({"Region winding/Shape=racetrack", "Region winding/X=-40, 40", "Region winding/Y=-30, 30",
                          "Region winding/Z=10, 30", "Region winding/Corner radius=20", "Region winding/Width=10"},
                         2e-4, 2e-4 * (0.12 + 2 * pi * 0.015));
}

TEST(ShownWinding, SoHasOneWithSlopingSides)
{
  expect_uniform_winding({"Region winding/Shape=revolved", "Region winding/Points=25, 20; 35, 10; 45, 20; 35, 30"},
                         2e-4, 2e-4 * 2 * pi * 0.035);
}
} // namespace
} // namespace eddyheat

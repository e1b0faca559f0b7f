#include <coupling/drawn_shapes.h>

#include <field/benchmarks.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;

constexpr double copper = 58e6;

Entries solid(double frequency, const Entries &shape)
{
  return with(with(common({copper, 1, frequency}), {"Dimension=3D", "Coil coil/Regions=part", "Coil coil/Type=solid"}),
              shape);
}

Entries box(const std::string &name, const std::array<std::string, 3> &extents)
{
  const std::string region = "Region " + name;
  return {region + "/Shape=box", region + "/X=" + extents[0], region + "/Y=" + extents[1], region + "/Z=" + extents[2]};
}

const Entries ring{"Region part/Shape=cylinder", "Region part/Radius=15, 20", "Region part/Z=2, 8"};

TEST(ParallelSolidCoil, ARingHasTheResistanceOfItsLogarithmUnderEachDrive)
{
  const double resistance = 2 * pi / (copper * 0.006 * std::log(20.0 / 15));
  EXPECT_NEAR(Outcome(solid(1, ring))["coil.resistance"] / resistance, 1, 1e-3);
  EXPECT_NEAR(Outcome(solid(1, with(ring, {"Coil coil/Current=", "Coil coil/Voltage=1 V peak"})))["coil.current"] *
                  resistance,
              1, 2e-3);
  EXPECT_NEAR(Outcome(solid(1, with(ring, {"Coil coil/Current=", "Coil coil/Power=2 W"})))["coil.current"] *
                  std::sqrt(resistance),
              2, 2e-3);
}

TEST(SolidCoil, CooledHollowTurnsInSeriesAgreeWithTheirSection)
{
  const Entries entries = solid(
      3e3,
      with(ring, {"Region part/Wall=1.5", "Region part/Copies=2", "Region part/Pitch=8", "Coil coil/Current=1 kA peak",
                  "Material metal/Thermal conductivity=390", "Heat/Regions=part", "Time/End=steady state",
                  "Surface water/Where=formula abs(r - 0.0175) < 0.002 && abs(abs(z - 0.009) - 0.004) < 0.002",
                  "Surface water/Convection=5000", "Surface water/Ambient temperature=300 K",
                  "Symmetry/Flux parallel=x, y"}));
  const Outcome space(entries), section(with(entries, {"Dimension=axisymmetric", "Symmetry/Flux parallel="}));
  for (const char *name : {"part.power", "coil.inductance"})
    EXPECT_NEAR(space[name] / section[name], 1, 1e-2) << name;
  // The water takes all, through two channels of 2 by 3 mm.
  EXPECT_NEAR((space["part.temperature_mean"] - 300) / (space["part.power"] / (5000 * 2 * 0.01 * 2 * pi * 0.0175)), 1,
              0.03);
}

/// A square frame of 40 mm with a 4 mm wall, whose window looks along one coordinate.
Entries frame(int normal)
{
  std::array<std::string, 3> outer{"-20, 20", "-20, 20", "-20, 20"}, inner{"-16, 16", "-16, 16", "-16, 16"};
  outer[normal] = inner[normal] = "-2, 2";
  return with(with(box("part", outer), box("window", inner)),
              {"Region window/Material=air", "Probe centre/Point=0, 0, 0"});
}

TEST(TracedCoil, AFrameFindsItsLoopHoweverItStands)
{
  // Four straights, and four corners of 0.559 squares each, by conformal mapping.
  const double resistance = (4 * 8 + 4 * 0.559) / (copper * 0.004);
  for (const int normal : {0, 2})
  {
    const Outcome outcome(solid(1, frame(normal)));
    EXPECT_NEAR(outcome["coil.resistance"] / resistance, 1, 1e-2);
    EXPECT_GT(outcome[normal == 0 ? "centre.Bx_re" : "centre.Bz_re"], 0) << "it runs anticlockwise";
  }
}

using ParallelTracedWinding = Drawn;

TEST_F(ParallelTracedWinding, ARingFromCadHasMaxwellsInductanceAndItsWiresResistance)
{
  const std::string script =
      R"(SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 2, 0, 0, 6, 20}; Cylinder(2) = {0, 0, 2, 0, 0, 6, 15};
                                BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;})";
  const Outcome outcome(solid(50, {"Region part/Shape=CAD", "Region part/File=" + saved("ring.step", script, 0),
                                   "Coil coil/Type=stranded", "Coil coil/Turns=10", "Symmetry/Flux parallel=x, y"}));
  EXPECT_NEAR(outcome["coil.inductance"] / (100 * self_inductance({0.015, 0.02, 0.002, 0.008})), 1, 1e-2);
  EXPECT_NEAR(outcome["coil.resistance"] / (100 * 2 * pi * 0.0175 / (copper * 30e-6)), 1, 1e-2);
}

using TracedRing = Drawn;

TEST_F(TracedRing, HalfARingOnTheBoundaryRunsAnticlockwiseOnEitherSideOfTheAxis)
{
  for (const int middle : {60, -60})
  {
    const std::string script = "SetFactory(\"OpenCASCADE\"); y = " + std::to_string(middle) + R"(;
      Cylinder(1) = {0, y, -4, 0, 0, 8, 24}; Cylinder(2) = {0, y, -4, 0, 0, 8, 16}; Box(3) = {-60, y - 60, -60, 120, 60, 120};
      BooleanDifference(4) = {Volume{1}; Delete;}{Volume{2}; Delete;}; BooleanIntersection(5) = {Volume{4}; Delete;}{Volume{3};};
      BooleanFragments{Volume{3, 5}; Delete;}{} Physical Volume("part") = {5}; Physical Volume("all") = {Volume{:}};
      Mesh.MeshSizeMin = 12; Mesh.MeshSizeFromCurvature = 8; Mesh.MeshSizeExtendFromBoundary = 0;
    )";
    const Outcome outcome(
        solid(1, {"Mesh/File=" + written("half.geo", script), "Region part/Groups=part", "Mesh/Refinement=none",
                  "Probe centre/Point=0, " + std::to_string(middle - 1) + ", 0"}));
    EXPECT_GT(outcome["centre.Bz_re"], 0) << middle;
  }
}

TEST_F(TracedRing, AMeshWithoutItsAirIsRefused)
{
  const std::string script =
      R"(SetFactory("OpenCASCADE"); Torus(1) = {0, 0, 0, 20, 5}; Physical Volume("part") = {1};)";
  expect_refusal(solid(1, {"Mesh/File=" + saved("bare.msh", script, 3), "Region part/Groups=part"}), {"has no air"});
}

const Entries bar = with(box("part", {"-1, 1", "-1, 1", "0, 60"}),
                         {"Coil coil/Terminals=0, 0, 0; 0, 0, 60", "Probe beside/Point=3, 0, 30"});

TEST(ParallelTerminals, ABarInTheAirHasItsResistanceAndAboutItsPartialInductance)
{
  // With a displacement current as its return, the bar has Biot and Savart's field of its own length. That field's
  // energy is the partial inductance's less the integral of (div A)², which gives the last term.
  const double inductance = mu0 * 0.06 / (2 * pi) * (std::log(2 * 60.0 / 4) + 0.5) - mu0 * 0.06 / (4 * pi);
  for (const char *type : {"Coil coil/Type=solid", "Coil coil/Type=stranded"})
  {
    const Outcome outcome(solid(5, with(bar, {type})));
    EXPECT_NEAR(outcome["coil.resistance"] / (0.06 / (copper * 4e-6)), 1, 1e-3);
    EXPECT_NEAR(outcome["coil.inductance"] / inductance, 1, 0.05);
    EXPECT_NEAR(outcome["beside.By_re"] / (mu0 * current / (2 * pi * 0.003)), 30 / std::hypot(30, 3), 0.02);
  }
}

TEST(Terminals, OneOnTheBoundaryAndOneInTheAirCarryTheCurrentToo)
{
  const Outcome outcome(
      solid(5, with(bar, {"Air/Z=0, 100", "Coil coil/Terminals=0, 0, 60; 0, 0, 0", "Mesh/Tolerance=5 %"})));
  EXPECT_NEAR(outcome["coil.resistance"] / (0.06 / (copper * 4e-6)), 1, 1e-3);
  EXPECT_NEAR(outcome["beside.By_re"] / (mu0 * current / (2 * pi * 0.003)), -1, 0.1);
}

TEST(Terminals, ACurrentWithoutAPathIsRefused)
{
  const Entries gap = with(box("gap", {"-1, 1", "-1, 1", "30, 31"}), {"Region gap/Material=air"});
  expect_refusal(solid(5, with(bar, gap)), {"Terminals", "no conductor", "joins"});
  expect_refusal(solid(5, with(bar, {"Coil coil/Terminals=0, 0, 0; 0, 0, 80"})), {"no conductor", "joins"});
  expect_refusal(solid(5, with(bar, {"Coil coil/Terminals="})), {"no closed ring"});
  expect_refusal(solid(5, with(bar, {"Coil coil/Terminals=0, 0, 0; 1, 0, 30"})), {"terminals touch"});
  expect_refusal(solid(5, with(bar, {"Air/X=-1, 50"})), {"touches the boundary"});
  expect_refusal(solid(5, with(bar, {"Air/Z=0, 100", "Air/Flux normal=z min"})), {"flux is normal"});
  expect_refusal(solid(5, with(ring, {"Region part/Copies=2", "Region part/Pitch=6"})), {"would short it"});
  expect_refusal(solid(5, with(frame(0), with(box("rung", {"-2, 2", "-16, 16", "-2, 2"}),
                                              {"Region rung/Material=metal", "Coil coil/Regions=part, rung"}))),
                 {"would short it"});
  expect_refusal(solid(5, with(ring, {"Dimension=axisymmetric", "Coil coil/Terminals=1, 2"})), {"2D model"});
}
} // namespace
} // namespace eddyheat

#include <coupling/drawn_shapes.h>

#include <field/benchmarks.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;

void expect_whole(const Entries &entries, const Benchmark &exact, double frequency, double tolerance)
{
  SCOPED_TRACE(entries.back());
  const Outcome outcome(entries);
  ASSERT_EQ(outcome.failure, "");
  EXPECT_LT(
      exact.error(outcome["part.power"], {outcome["coil.resistance"], 2 * pi * frequency * outcome["coil.inductance"]}),
      tolerance);
}

const Conductor metal{5e6, 1, 5e3};

/// The winding lies round the ball's equator.
Benchmark centred_ball()
{
  return {with(sphere(metal).entries, {"Region winding/Z=-3, 3"}),
          sphere_impedance(metal, 0.01, {0.015, 0.02, -0.003, 0.003})};
}

TEST(ParallelSymmetry, EachPartOfABallGivesTheWholesSeries)
{
  const Benchmark ball = centred_ball();
  expect_whole(with(ball.entries, {"Symmetry/Flux normal=z"}), ball, metal.frequency, 1e-3);
  for (const char *part :
       {"Symmetry/Flux parallel=x", "Symmetry/Flux parallel=x, y", "Symmetry/Sectors=3", "Symmetry/Sectors=10"})
    expect_whole(with(ball.entries, {"Dimension=3D", "Symmetry/Flux normal=z", part}), ball, metal.frequency, 1e-2);
}

TEST(Symmetry, AWedgeOfARoundAirGivesBesselsRod)
{
  expect_whole(with(rod(metal).entries, {"Dimension=3D", "Symmetry/Sectors=8"}), rod(metal), metal.frequency, 1e-2);
}

TEST(Symmetry, InPlanarAnImageReturnsTheCurrentAndAPlaneHalvesAWire)
{
  const Entries half = with(
      common(metal), {"Dimension=planar", "Region part/Shape=box", "Region part/X=-20, 20", "Region part/Y=0, 10",
                      "Region winding/Shape=box", "Region winding/X=25, 30", "Region winding/Y=0, 10", "Air/X=-40, 40",
                      "Air/Y=0, 10", "Air/Flux normal=x min, x max, y min, y max", "Symmetry/Flux parallel=x"});
  expect_whole(half, slab(metal), metal.frequency, 1e-3);
  expect_whole(with(wire(metal).entries, {"Symmetry/Flux normal=x, y"}), wire(metal), metal.frequency, 1e-3);
}

TEST(Symmetry, SolidTurnsAndTemperaturesAreThoseOfTheWhole)
{
  const Entries whole =
      with(centred_ball().entries,
           {"Region winding/Z=-11, -5", "Region winding/Copies=3", "Region winding/Pitch=8",
            "Region winding/Material=copper", "Coil coil/Type=solid", "Coil coil/Current=", "Coil coil/Power=300 W",
            "Material metal/Thermal conductivity=30", "Material metal/Density=8000", "Material metal/Specific heat=500",
            "Heat/Regions=part", "Heat/Initial temperature=20 C", "Surface all/Convection=500",
            "Surface all/Ambient temperature=20 C", "Time/End=20 s"});
  const Outcome full(whole), half(with(whole, {"Symmetry/Flux normal=z"}));
  for (const char *name : {"part.power", "winding.power", "coil.current", "coil.inductance", "coil.energy"})
    EXPECT_NEAR(half[name] / full[name], 1, 2e-3) << name;
  EXPECT_NEAR(half["part.temperature_mean"], full["part.temperature_mean"], 1);
  EXPECT_LT(half["run.cells"], 0.7 * full["run.cells"]);
}

TEST(Symmetry, ACaseThatLacksItIsRefused)
{
  const Entries ball = with(centred_ball().entries, {"Symmetry/Flux normal=z"});
  expect_refusal(with(ball, {"Region winding/Z=-2, 3"}), {"Region winding", "mirror image"});
  expect_refusal(with(ball, {"Region winding/Z=-5, -3"}), {"Region winding", "nothing of this region"});
  expect_refusal(with(ball, {"Symmetry/Flux normal=", "Symmetry/Flux parallel=z"}), {"current", "Flux normal"});
  expect_refusal(with(ball, {"Dimension=3D", "Symmetry/Flux normal=x"}), {"current", "Flux parallel"});
  expect_refusal(with(ball, {"Symmetry/Flux parallel=x"}), {"no mirror plane 'x'"});
  expect_refusal(with(ball, {"Symmetry/Sectors=4"}), {"2D model"});
  for (const std::string side : {"z min", "z max"})
    expect_refusal(with(ball, {"Air/Z=-90, 90", "Air/Flux normal=" + side}),
                   {"Air", "only one of 'z min' and 'z max'"});
  expect_refusal(
      with(ball, {"Air/Z=0, 90", "Air/Flux normal=z min", "Symmetry/Flux normal=", "Symmetry/Flux parallel=z"}),
      {"Air", "'z min'", "parallel to that plane"});
  expect_refusal(with(ball, {"Air/Z=-40, 50"}), {"not symmetric"});
  expect_refusal(with(ball, {"Probe low/Point=5, -2"}), {"Probe low", "Symmetry"});
}
} // namespace
} // namespace eddyheat

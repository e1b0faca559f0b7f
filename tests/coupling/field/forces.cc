#include <coupling/drawn_shapes.h>

#include <field/benchmarks.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;

constexpr double step = 1e-5;

TEST(ParallelForce, TwoWindingsAttractByTheSlopeOfMaxwellsMutualInductance)
{
  const auto mutual = [](double rise) {
    return mutual_inductance({0.015, 0.02, 0.002, 0.008}, {0.01, 0.014, 0.014 + rise, 0.018 + rise});
  };
  const double exact = current * current / 2 * (mutual(step) - mutual(-step)) / (2 * step);
  const Entries pair =
      with(sphere().entries, {"Region part/Shape=cylinder", "Region part/Radius=10, 14", "Region part/Z=14, 18",
                              "Region part/Material=", "Coil upper/Regions=part", "Coil upper/Type=stranded",
                              "Coil upper/Turns=1", "Coil upper/Current=100 A peak"});
  const Outcome section(pair);
  EXPECT_NEAR(section["upper.force_z"] / exact, 1, 2e-3);
  EXPECT_NEAR(section["winding.force_z"] / exact, -1, 2e-3);
  // So little off the axis that the force is the same, but the cells no longer follow the winding.
  const Outcome space(with(pair, {"Dimension=3D", "Region winding/Center=0.01, 0", "Symmetry/Flux parallel=y"}));
  EXPECT_NEAR(space["upper.force_z"] / exact, 1, 3e-2);
  EXPECT_NEAR(space["coil.force_z"] / exact, -1, 3e-2);
}

/// By virtual work, which holds where the loss is small against the stored energy.
double force_on_ball(const Conductor &ball)
{
  const auto inductance = [&](double rise) {
    return (sphere_impedance(ball, 0.01, {0.015, 0.02, 0.002 - rise, 0.008 - rise}) / ball.j_omega()).real();
  };
  return current * current / 4 * (inductance(step) - inductance(-step)) / (2 * step);
}

TEST(ParallelForce, AMagneticBallIsDrawnInAndAConductingOneIsPushedOut)
{
  const Conductor iron{1, 100, 50}, copper{58e6, 1, 2e6};
  EXPECT_GT(force_on_ball(iron), 0);
  EXPECT_NEAR(Outcome(sphere(iron).entries)["part.force_z"] / force_on_ball(iron), 1, 1e-2);
  EXPECT_NEAR(Outcome(with(sphere(iron).entries, {"Dimension=3D"}))["part.force_z"] / force_on_ball(iron), 1, 3e-2);
  for (const char *skin : {"Region part/Skin=resolved", "Region part/Skin=impedance"})
    EXPECT_NEAR(Outcome(with(sphere(copper).entries, {skin}))["part.force_z"] / force_on_ball(copper), 1, 1e-2);
}

TEST(Force, ACurrentAndItsReturnRepelByAmperesLaw)
{
  const Outcome outcome(
      with(wire({58e6, 1, 1}).entries,
           {"Air/Radius=", "Region back/Shape=cylinder", "Region back/Radius=5", "Region back/Center=0, 20",
            "Region back/Material=metal", "Coil coil/Return regions=back"}));
  EXPECT_NEAR(outcome["back.force_y"] / (mu0 * current * current / 2 / (2 * pi * 0.02)), 1, 2e-3);
  EXPECT_NEAR(outcome["coil.force_y"] / outcome["back.force_y"], 0, 2e-3);
}

TEST(Force, ItsDensityInTheSnapshotPinchesARod)
{
  const Conductor metal{5e6, 1, 1e5};
  for (const char *skin : {"Region part/Skin=resolved", "Region part/Skin=impedance"})
  {
    const Samples samples =
        Outcome(with(rod(metal).entries, {skin, "Electromagnetics/Degree=4"})).last_snapshot.samples;
    std::map<double, double> along_radius;
    for (std::size_t i = 0; i < samples.points.size(); ++i)
      if (samples.region[i] == 0 && samples.points[i][1] == 0)
        along_radius[samples.points[i][0]] = samples.force_density[i][0];
    // At the surface it is -Re(J conj B) / 2, with J = (1 + j) H / δ in a half space.
    EXPECT_NEAR(along_radius.rbegin()->second / (-mu0 * 1e8 * metal.wavenumber().real() / 2), 1, 0.03);
  }
}
} // namespace
} // namespace eddyheat

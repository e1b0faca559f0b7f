#include "heated_body.h"

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace heat_benchmarks;

/// 400 + 100 cos(2x) exp(y + z) on the unit square or cube, with convection on one side and fixed on the others.
double manufactured_error(Dimension dimension, int degree, const std::vector<double> &shares)
{
  Entries entries = with(steady_bar, {"Region part/X=0, 1", "Region part/Y=0, 1"});
  std::string part = "100*cos(2*x)*exp(y)", side = "y max";
  if (dimension == Dimension::axisymmetric)
  {
    entries = with(with(entries, as_cylinder), {"Region part/Radius=1", "Region part/Z=0, 1"});
    part = "100*cos(2*r)*exp(z)";
    side = "z max";
  }
  if (dimension == Dimension::three_d)
  {
    entries = with(entries, {"Dimension=3D", "Region part/Z=0, 1"});
    part = "100*cos(2*x)*exp(y + z)";
  }
  HeatedBody body(with(entries, {entry("Heat/Degree", degree), "Surface all/Temperature=formula 400 + " + part,
                                 "Surface top/Side=" + side, "Surface top/Convection=400",
                                 "Surface top/Ambient temperature=formula 400 + 1.1*" + part}),
                  unit_meshes::boxes(dimension, dimension == Dimension::three_d ? 3 : 6, unit_meshes::Sides::curved),
                  shares);
  body.heat_with(
      [&](const Vec3 &p)
      {
        const double radial = dimension == Dimension::axisymmetric ? 2 * std::sin(2 * p[0]) / p[0] : 0;
        const double curvature = dimension == Dimension::three_d ? 2 : 3;
        return 40 * 100 * (curvature * std::cos(2 * p[0]) + radial) * std::exp(p[1] + p[2]);
      });
  body.settle();
  return body.error([](const Vec3 &p) { return 400 + 100 * std::cos(2 * p[0]) * std::exp(p[1] + p[2]); });
}

TEST(ParallelSteadyHeat, ErrorsFallWithTheOrderOfTheElementsOnCurvedCellsWithHangingFaces)
{
  for (const Dimension dimension : {Dimension::planar, Dimension::axisymmetric, Dimension::three_d})
    for (int degree = 1; degree <= 3; ++degree)
      EXPECT_NEAR(
          std::log2(manufactured_error(dimension, degree, {0.1}) / manufactured_error(dimension, degree, {0.1, 1})),
          degree + 1, 0.2)
          << "degree " << degree << " in dimension " << static_cast<int>(dimension);
}

TEST(ParallelSteadyHeat, KirchhoffsTransformOfTheTemperatureIsLinear)
{
  HeatedBody body(with(steady_bar, {"Material metal/Thermal conductivity=formula 10*exp(TC/500)", "Heat/Degree=5",
                                    "Mesh/Cell size=0.005", "Surface cold/Side=x min", "Surface cold/Temperature=0 C",
                                    "Surface hot/Side=x max", "Surface hot/Temperature=1000 C"}));
  body.settle();
  EXPECT_LT(body.error([](const Vec3 &p) { return zero_celsius + 500 * std::log1p(std::expm1(2) * p[0] / 0.1); }),
            1e-4);
}

TEST(ParallelSteadyHeat, ARadiatingRodHasAParabolaAboveTheTemperatureThatShedsItsHeat)
{
  const double density = 1e7, surface = std::pow(density * 0.01 / (0.8 * stefan_boltzmann) + std::pow(300, 4), 0.25);
  const double rise = density * 0.02 * 0.02 / (4 * 40);
  for (const auto &[dimension, allowed] : {std::pair("axisymmetric", 1e-6), {"3D", 1e-2}})
  {
    HeatedBody body(with(with(steady_bar, as_cylinder),
                         {std::string("Dimension=") + dimension, "Heat/Degree=4", "Surface mantle/Side=r max",
                          "Surface mantle/Emissivity=0.8", "Surface mantle/Ambient temperature=300 K",
                          "Probe skin/Point=0.02, 0.003"}));
    body.heat_with([&](const Vec3 &) { return density; });
    body.settle();
    const TemperatureFunctionals::Readings readings = body.readings();
    EXPECT_NEAR(readings.probes[0], surface, allowed);
    EXPECT_NEAR(readings.means[0], surface + rise / 2, allowed);
    EXPECT_NEAR(readings.maxima[0], surface + rise, allowed);
    EXPECT_NEAR(body.state.power_lost / (density * pi * 0.02 * 0.02 * 0.01), 1, 1e-6);
  }
}

TEST(ParallelSteadyHeat, TheMaximumIsFoundBetweenTheNodes)
{
  // T = 300 + 1e4 x (0.1234 - x)
  HeatedBody body(with(
      steady_bar, {"Surface ends/Side=x min, x max", "Surface ends/Temperature=formula 300 + 1e4*x*(0.1234 - x)"}));
  body.heat_with([](const Vec3 &) { return 2 * 40 * 1e4; });
  body.settle();
  EXPECT_NEAR(body.readings().maxima[0], 300 + 1e4 * 0.0617 * 0.0617, 1e-5);
}

TEST(ParallelSteadyHeat, TwoMaterialsConductInSeries)
{
  HeatedBody body(with(steady_bar, {"Region cap/Shape=box", "Region cap/X=0.07, 0.1", "Region cap/Y=0, 0.01",
                                    "Region cap/Material=ceramic", "Material ceramic/Thermal conductivity=2",
                                    "Heat/Regions=part, cap", "Surface hot/Side=x min", "Surface hot/Temperature=900 K",
                                    "Surface cooled/Side=x max", "Surface cooled/Convection=100",
                                    "Surface cooled/Ambient temperature=300 K", "Probe joint/Point=0.07, 0.005"}));
  body.settle();
  const double flux = 600 / (0.07 / 40 + 0.03 / 2 + 1.0 / 100);
  EXPECT_NEAR(body.readings().probes[0], 900 - flux * 0.07 / 40, 1e-6);
  EXPECT_NEAR(body.readings().means[1], 300 + flux * (1.0 / 100 + 0.015 / 2), 1e-6);
}

TEST(ParallelSteadyHeat, NafemsT4)
{
  HeatedBody body(with(nafems_t4(), {"Mesh/Cell size=0.025"}));
  body.settle();
  EXPECT_NEAR(nafems_t4_temperature() - zero_celsius, 18.3, 0.05);
  EXPECT_NEAR(body.readings().probes[0], nafems_t4_temperature(), 0.01);
}
} // namespace
} // namespace eddyheat

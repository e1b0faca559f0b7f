#include "benchmarks.h"

#include <eddyheat/field/field.h>
#include <eddyheat/mesh/location.h>
#include <eddyheat/meshing/start_mesh.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;

/// A case's field on its start mesh.
struct Solved
{
  explicit Solved(const Entries &entries)
      : problem(case_of(entries)), mesh(start_mesh(problem)), points(mesh, problem.electromagnetics->degree + 2),
        field(problem, points)
  {
    field.update(PointValues(points.size(), room_temperature), 0, excitation_at(problem, 0));
  }

  const CoilState &coil(int index = 0) const { return field.solution().ports[index]; }
  Complex impedance() const { return coil().voltage / coil().current; }
  double power(int region = 0) const { return field.solution().powers[region]; }

  /// A component of B or J at a point in the mesh's coordinates.
  Complex at(const Vec3 &point, ComplexVec3 FieldSample::*quantity, int component) const
  {
    const Location location = locate(mesh, point, [](int) { return true; });
    Complex sum = 0;
    for (const Location::Place &place : location.places)
      sum +=
          (field.sample(place.cell, grid_of_one(place.unit), PointValues{room_temperature}, 0)[0].*quantity)[component];
    return location.weight * ranks::sum(sum);
  }
  Complex flux_density(const Vec3 &point, int component) const
  {
    return at(point, &FieldSample::flux_density, component);
  }

  Case problem;
  AdaptiveMesh mesh;
  MaterialPoints points;
  Field field;
};

double error(Complex found, Complex exact)
{
  return std::abs(found / exact - 1.0);
}

/// The start mesh is not refined here, so a high degree stands in for that.
const Entries fine{"Electromagnetics/Degree=7", "Mesh/Tolerance=1e-6"};

void expect_benchmark(const Benchmark &benchmark, const Entries &settings, double allowed)
{
  const Solved solved(with(benchmark.entries, settings));
  EXPECT_LT(benchmark.error(solved.power(), solved.impedance()), allowed);
  EXPECT_LT(error(solved.impedance().real(), benchmark.impedance.real()), allowed);
}

TEST(ClosedForms, TheyAgreeWithValuesFoundElsewhere)
{
  EXPECT_NEAR(bessel_ratio(0, 3).real(), std::cyl_bessel_i(1, 3) / std::cyl_bessel_i(0, 3), 1e-14);
  EXPECT_NEAR(rod_impedance({5.88e4, 1, 13496.34}, 0.06, 0.07, 0.08, 0.042).real() * 300 * 300 / 2, 325.8542, 1e-4);
  EXPECT_NEAR(sphere().power() * 100, 51.835, 1e-3);
  // Brooks's coil has 1.6994 µH for each metre of its mean radius.
  EXPECT_NEAR(self_inductance({1, 2, 0, 1}) / 1.5, 1.6994e-6, 1e-10);
}

TEST(ParallelField, ARodHasBesselsImpedance)
{
  expect_benchmark(rod(), fine, 1e-6);
  expect_benchmark(thin_skin(), fine, 1e-6);
}

TEST(ParallelField, ARodIn3DHasBesselsImpedance)
{
  expect_benchmark(rod(), {"Dimension=3D", "Electromagnetics/Degree=3", "Mesh/Tolerance=1e-3"}, 1e-3);
}

TEST(ParallelField, ARoundWireHasItsInternalImpedance)
{
  expect_benchmark(wire(), fine, 1e-6);
  expect_benchmark(wire({5e6, 50, 50}), fine, 1e-6);
}

TEST(ParallelField, ASphereHasTheImpedanceOfItsMultipoleSeries)
{
  expect_benchmark(sphere(), {"Electromagnetics/Degree=5", "Mesh/Tolerance=1e-5"}, 1e-5);
}

TEST(Field, ASphereIn3DHasTheImpedanceOfItsMultipoleSeries)
{
  expect_benchmark(sphere({1.4e6, 1, 2e4}), {"Dimension=3D"}, 1e-2);
}

TEST(ParallelField, InASlabTheFieldFollowsTheHyperbolicCosine)
{
  const Conductor metal{1e6, 4, 2e3};
  expect_benchmark(slab(metal), fine, 1e-6);

  // Between a current along +z on the right and its return on the left, H points along -y.
  const Solved solved(with(slab(metal).entries, fine));
  const Complex k = metal.wavenumber(), amplitude = -current / 0.01 / std::cosh(k * 0.02);
  for (const double x : {-0.013, 0.004, 0.02})
  {
    EXPECT_LT(error(solved.flux_density({x, 0.003, 0}, 1), metal.permeability() * amplitude * std::cosh(k * x)), 1e-4);
    EXPECT_LT(error(solved.at({x, 0.003, 0}, &FieldSample::current_density, 2), k * amplitude * std::sinh(k * x)),
              1e-4);
  }
}

TEST(ParallelField, TheEddyCurrentInARodOpposesTheWindingsInBothDimensions)
{
  const Conductor metal{1.4e6, 1, 1e4};
  const Complex k = metal.wavenumber(), at_surface = -k * current / 0.01 * bessel_ratio(0, k * 0.02);
  const Solved section(with(rod(metal).entries, fine)), solid(with(rod(metal).entries, {"Dimension=3D"}));
  EXPECT_LT(error(section.at({0.02, 0.005, 0}, &FieldSample::current_density, 2), at_surface), 1e-5);
  EXPECT_LT(error(solid.at({0.02, 0, 0.005}, &FieldSample::current_density, 1), at_surface), 2e-2);
  EXPECT_LT(error(section.at({0.027, 0.005, 0}, &FieldSample::current_density, 2), current / 5e-5), 1e-10);
  EXPECT_LT(error(solid.at({0.027, 0, 0.005}, &FieldSample::current_density, 1), current / 5e-5), 1e-10);
}

TEST(ParallelField, InPlanarTheFieldCirclesAnticlockwiseRoundAPositiveCurrent)
{
  const Solved solved(with(with(wire().entries, fine), {"Coil coil/Current=10 A rms", "Coil coil/Phase=30 deg"}));
  const Complex expected = mu0 * std::polar(10 * std::sqrt(2), pi / 6) / (2 * pi * 0.01);
  EXPECT_LT(error(solved.flux_density({0.01, 0, 0}, 1), expected), 1e-4);
  EXPECT_LT(error(solved.flux_density({0, 0.01, 0}, 0), -expected), 1e-4);
}

const Ring lower_ring{0.02, 0.03, 0, 0.01}, upper_ring{0.02, 0.03, 0.02, 0.03};
constexpr double omega = 2 * pi * 1000;

/// Ten turns in the lower ring, in open space.
const Entries one_coil{"Dimension=axisymmetric",      "Length unit=mm",
                       "Region lower/Shape=cylinder", "Region lower/Radius=20, 30",
                       "Region lower/Z=0, 10",        "Coil first/Regions=lower",
                       "Coil first/Type=stranded",    "Coil first/Turns=10",
                       "Coil first/Current=2 A peak", "Electromagnetics/Frequency=1 kHz",
                       "Electromagnetics/Degree=6",   "Mesh/Tolerance=1e-5"};
const Entries upper_region{"Region upper/Shape=cylinder", "Region upper/Radius=20, 30", "Region upper/Z=20, 30"};

/// And five in the upper one, which are open.
const Entries two_coils = with(with(one_coil, upper_region),
                               {"Coil second/Regions=upper", "Coil second/Type=stranded", "Coil second/Turns=5"});

const Entries in_3d{"Dimension=3D", "Electromagnetics/Degree=2", "Mesh/Tolerance=1e-2"};

TEST(ParallelCoils, AWindingHasItsInductanceAndTheFieldOfBiotAndSavart)
{
  const Solved solved(with(one_coil, {"Coil first/Phase=30 deg"}));
  const Complex ampere_turns = std::polar(20.0, pi / 6);
  EXPECT_LT(error(solved.impedance(), Complex(0, omega * 100 * self_inductance(lower_ring))), 1e-5);
  EXPECT_LT(error(solved.flux_density({0, 0.012, 0}, 1), ampere_turns * on_axis(lower_ring, 0.012)), 1e-3);
  for (int d = 0; d < 2; ++d)
    EXPECT_LT(
        error(solved.flux_density({0.011, 0.014, 0}, d), ampere_turns * flux_density(lower_ring, 0.011, 0.014)[d]),
        1e-3);
}

TEST(Coils, In3DAWindingHasTheSameInductanceFieldAndLoss)
{
  const Solved solved(
      with(with(one_coil, in_3d), {"Electromagnetics/Degree=3", "Coil first/Phase=30 deg", "Region lower/Material=wire",
                                   "Material wire/Electrical conductivity=5e7"}));
  const double resistance = 100 * 2 * pi * 0.025 / (5e7 * 1e-4);
  EXPECT_LT(error(solved.impedance().real(), resistance), 1e-2);
  EXPECT_LT(error(solved.impedance().imag(), omega * 100 * self_inductance(lower_ring)), 1e-2);
  const auto [radial, axial] = flux_density(lower_ring, 0.01, 0.014);
  const Vec3 expected{0.6 * radial, -0.8 * radial, axial};
  for (int d = 0; d < 3; ++d)
    EXPECT_LT(std::abs(solved.flux_density({0.006, -0.008, 0.014}, d) - std::polar(20.0, pi / 6) * expected[d]),
              2e-2 * 20 * length(expected));
}

TEST(ParallelCoils, TwoCoilsAddTheirFieldsInTheirPhases)
{
  const Solved solved(with(two_coils, {"Coil second/Current=3 A peak", "Coil second/Phase=-90 deg"}));
  const Complex first = 10 * 2, second = 5.0 * Complex(0, -3), j_omega(0, omega);
  const double own = self_inductance(lower_ring), mutual = mutual_inductance(lower_ring, upper_ring);
  EXPECT_LT(error(solved.coil(0).voltage, j_omega * 10.0 * (own * first + mutual * second)), 1e-5);
  EXPECT_LT(error(solved.coil(1).voltage, j_omega * 5.0 * (mutual * first + own * second)), 1e-5);
  EXPECT_LT(error(solved.flux_density({0, 0.012, 0}, 1),
                  first * on_axis(lower_ring, 0.012) + second * on_axis(upper_ring, 0.012)),
            1e-3);
}

TEST(ParallelCoils, AnOpenCoilShowsTheInducedVoltage)
{
  const Solved solved(two_coils);
  EXPECT_EQ(solved.coil(1).current, 0.0);
  EXPECT_LT(error(solved.coil(1).voltage, Complex(0, omega * 50 * mutual_inductance(lower_ring, upper_ring) * 2)),
            1e-5);
}

TEST(ParallelCoils, AVoltageDrivesATransformerThroughItsSeriesElements)
{
  const Solved solved(with(two_coils, {"Coil first/Current=", "Coil first/Voltage=1 V rms", "Coil first/Phase=45 deg",
                                       "Coil first/Resistance=20 mohm", "Coil first/Series capacitance=2 mF",
                                       "Coil second/Resistance=1 mohm", "Coil second/Load resistance=4 mohm"}));
  const Complex own(0, omega * self_inductance(lower_ring));
  const Complex mutual(0, omega * 50 * mutual_inductance(lower_ring, upper_ring));
  const Complex primary = 100.0 * own + Complex(0.02, -1 / (omega * 2e-3)), secondary = 25.0 * own + 0.005;
  const Complex source(1, 1), drawn = source / (primary - mutual * mutual / secondary);
  EXPECT_LT(error(solved.coil(0).current, drawn), 1e-5);
  EXPECT_LT(error(solved.coil(1).current, -mutual * drawn / secondary), 1e-5);
  EXPECT_LT(error(solved.coil(0).source_voltage, source), 1e-14);
}

TEST(ParallelCoils, CopiesAddTheirFluxAndAReturnRegionOpposesIt)
{
  const double own = self_inductance(lower_ring), mutual = mutual_inductance(lower_ring, upper_ring);
  const Solved copies(with(one_coil, {"Region lower/Copies=2", "Region lower/Pitch=20"}));
  const Solved opposed(with(with(one_coil, upper_region), {"Coil first/Return regions=upper"}));
  EXPECT_LT(error(copies.impedance(), Complex(0, omega * 200 * (own + mutual))), 1e-5);
  EXPECT_LT(error(opposed.impedance(), Complex(0, omega * 200 * (own - mutual))), 1e-5);
}

TEST(Coils, In3DAReturnRegionOpposesTheFluxToo)
{
  const Solved opposed(with(with(with(one_coil, upper_region), in_3d), {"Coil first/Return regions=upper"}));
  const double inductance = 200 * (self_inductance(lower_ring) - mutual_inductance(lower_ring, upper_ring));
  EXPECT_LT(error(opposed.impedance(), Complex(0, omega * inductance)), 1e-2);
}

TEST(ParallelCoils, AStrandedWindingHasItsDirectCurrentLossAtItsTemperature)
{
  Solved solved(with(one_coil, {"Region lower/Material=wire", "Material wire/Resistivity=formula 2e-8*T/293.15",
                                "Coil first/Fill factor=0.6"}));
  const double resistance = 2e-8 * 100 * 2 * pi * 0.025 / (0.6 * 1e-4);
  EXPECT_LT(error(solved.impedance().real(), resistance), 1e-10);
  EXPECT_LT(error(solved.power(), resistance * 2 * 2 / 2), 1e-10);

  const PointValues hot(solved.points.size(), 1.25 * room_temperature);
  EXPECT_FALSE(solved.field.update(hot, 0, excitation_at(solved.problem, 0), {0.3}));
  EXPECT_TRUE(solved.field.update(hot, 0, excitation_at(solved.problem, 0), {0.1}));
  EXPECT_LT(error(solved.impedance().real(), 1.25 * resistance), 1e-10);
}

TEST(ParallelCoils, SolidRingsAtALowFrequencyHaveTheirDirectCurrentResistance)
{
  const Solved solved(with(one_coil, {"Region lower/Material=wire", "Material wire/Resistivity=2e-8",
                                      "Region lower/Copies=2", "Region lower/Pitch=20", "Coil first/Type=solid",
                                      "Coil first/Turns=", "Electromagnetics/Frequency=0.01 Hz"}));
  const double resistance = 2 * 2e-8 * 2 * pi / (0.01 * std::log(1.5));
  EXPECT_LT(error(solved.impedance().real(), resistance), 1e-6);
  EXPECT_LT(error(solved.power(), resistance * 2 * 2 / 2), 1e-6);
}
} // namespace
} // namespace eddyheat

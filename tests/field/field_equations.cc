#include <eddyheat/field/fem/field_equations.h>
#include <eddyheat/meshing/start_mesh.h>
#include <meshing/unit_meshes.h>
#include <support/case_text.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace case_text;
using namespace unit_meshes;

struct System
{
  System(const Case &problem, const AdaptiveMesh &mesh)
      : points(mesh, problem.lumps(1) ? dual_cell_rule() : gauss(problem.electromagnetics->degree + 2)),
        spaces(problem, points), equations(spaces, 1)
  {
    const PointValues temperature(points.size(), room_temperature);
    equations.set_media({MaterialCoefficients(problem, points, spaces.windings,
                                              {temperature, 0, problem.electromagnetics->frequency()})},
                        PointValues(points.size()));
  }

  ComplexVector solve(const ComplexVector &source, double accuracy)
  {
    SolutionProjection none(0);
    return equations.solve(source, accuracy, none);
  }

  MaterialPoints points;
  Discretisation spaces;
  FieldEquations equations;
};

TEST(ParallelMaterialCoefficients, TheSpreadIsTheLargestFactorAtAnyPointOfAnyRank)
{
  const AdaptiveMesh mesh(boxes(Dimension::planar, 3, Sides::curved));
  Case problem;
  problem.dimension = mesh.dimension();
  problem.electromagnetics.emplace().frequencies = {50};
  problem.regions.emplace_back().material.conductivity = Property(Formula("1e6*(1 + x)"));
  const System system(problem, mesh);
  const PointValues temperature(system.points.size(), room_temperature);
  const auto at = [&](double frequency) {
    return MaterialCoefficients(problem, system.points, system.spaces.windings, {temperature, 0, frequency});
  };

  MaterialCoefficients changed = at(50);
  EXPECT_EQ(at(50).spread(changed), 1);
  EXPECT_NEAR(at(75).spread(changed), 1.5, 1e-12);
  if (ranks::mine() == ranks::count() - 1)
    changed.reluctivity.back() /= 4;
  EXPECT_NEAR(at(50).spread(changed), 4, 1e-12);
  EXPECT_NEAR(changed.spread(at(50)), 4, 1e-12);
}

/// A potential with no tangential part on the boundary of the unit square or cube, in the mesh's components.
struct Manufactured
{
  Vec3 potential, curl, curl_curl;
};

Manufactured manufactured(Dimension dimension, const Vec3 &p)
{
  const Vec3 s{std::sin(pi * p[0]), std::sin(pi * p[1]), std::sin(pi * p[2])};
  const Vec3 c{std::cos(pi * p[0]), std::cos(pi * p[1]), std::cos(pi * p[2])};
  if (dimension == Dimension::planar)
    return {{0, 0, s[0] * s[1]}, pi * Vec3{s[0] * c[1], -c[0] * s[1], 0}, {0, 0, 2 * pi * pi * s[0] * s[1]}};
  if (dimension == Dimension::axisymmetric)
  {
    const double root = 3.8317059702075123, j0 = std::cyl_bessel_j(0, root * p[0]),
                 j1 = std::cyl_bessel_j(1, root * p[0]);
    return {{0, 0, j1 * s[1]}, {-pi * j1 * c[1], root * j0 * s[1], 0}, {0, 0, (root * root + pi * pi) * j1 * s[1]}};
  }
  const Vec3 solenoidal{s[1] * s[2], 2 * s[2] * s[0], 3 * s[0] * s[1]};
  const Vec3 gradient{c[0] * s[1] * s[2], s[0] * c[1] * s[2], s[0] * s[1] * c[2]};
  return {solenoidal + gradient,
          pi * Vec3{s[0] * (3 * c[1] - 2 * c[2]), s[1] * (c[2] - 3 * c[0]), s[2] * (2 * c[0] - c[1])},
          2 * pi * pi * solenoidal};
}

/// The L2 errors of the potential and of its curl, with μr = 2 and ωμσ = 10 (1 + x).
std::array<double, 2> manufactured_errors(const AdaptiveMesh &mesh, int degree, bool lumped = false)
{
  Case problem;
  problem.dimension = mesh.dimension();
  problem.electromagnetics.emplace().frequencies = {1 / (2 * pi)};
  problem.electromagnetics->degree = degree;
  problem.electromagnetics->lumped = lumped;
  Material &material = problem.regions.emplace_back().material;
  material.magnetism = Magnetism(2);
  material.conductivity = Property(Formula("10*(1 + x)/(2*mu0)"));
  System system(problem, mesh);
  const MaterialPoints &points = system.points;
  const Formulation &formulation = *system.spaces.solved().formulation;
  const FunctionSpace &space = formulation.space();
  const auto exact_at = [&](std::size_t p)
  { return manufactured(mesh.dimension(), to_mesh(mesh.dimension(), points.place(p))); };

  ComplexVector source(space.n_extended());
  for (const int cell : space.cells())
  {
    std::vector<ComplexVec3> currents(points.n_per_cell());
    for (std::size_t q = 0, p = points.first(cell); q < currents.size(); ++q, ++p)
    {
      const Manufactured exact = exact_at(p);
      for (int d = 0; d < 3; ++d)
        currents[q][d] = points.volume(p) / (2 * mu0) *
                         Complex(exact.curl_curl[d], 10 * (1 + points.place(p)[0]) * exact.potential[d]);
    }
    ComplexVector local(space.n_per_cell());
    for (int i = 0; i < space.element().size(); ++i)
    {
      ComplexVector unit(local.size());
      unit[i] = 1;
      const std::vector<FieldValue> basis = formulation.sample(cell, unit.data(), points.unit_points());
      for (std::size_t q = 0; q < basis.size(); ++q)
        for (int d = 0; d < 3; ++d)
          local[i] += currents[q][d] * basis[q].potential[d];
    }
    space.add(cell, local.data(), source);
  }

  const ComplexVector solution = space.extend(system.solve(space.collect(source), 1e-7));
  RealVector squares(2);
  for (const int cell : space.cells())
  {
    std::size_t p = points.first(cell);
    for (const FieldValue &found : formulation.sample(cell, space.read(cell, solution).data(), points.unit_points()))
    {
      const Manufactured exact = exact_at(p);
      for (int d = 0; d < 3; ++d)
      {
        squares[0] += points.volume(p) * std::norm(found.potential[d] - exact.potential[d]);
        squares[1] += points.volume(p) * std::norm(found.flux_density[d] - exact.curl[d]);
      }
      ++p;
    }
  }
  ranks::sum(squares);
  return {std::sqrt(squares[0]), std::sqrt(squares[1])};
}

/// On curved cells with hanging faces. Only in 2D is the potential one order better than its curl.
void expect_rates(Dimension dimension, int degree, int cells_across)
{
  AdaptiveMesh mesh(boxes(dimension, cells_across, Sides::curved));
  refine(mesh, 0.1, 1);
  EXPECT_TRUE(ranks::any(!mesh.hanging_faces().empty()));
  const std::array<double, 2> coarse = manufactured_errors(mesh, degree);
  refine(mesh);
  const std::array<double, 2> fine = manufactured_errors(mesh, degree);
  EXPECT_NEAR(std::log2(coarse[0] / fine[0]), degree + (mesh.dim() == 2 ? 1 : 0), 0.2) << "degree " << degree;
  EXPECT_NEAR(std::log2(coarse[1] / fine[1]), degree, 0.2) << "degree " << degree;
}

TEST(ParallelFieldRates, LumpedMatricesConvergeOnCurvedCellsWithHangingFaces)
{
  for (const Dimension dimension : {Dimension::planar, Dimension::axisymmetric, Dimension::three_d})
  {
    AdaptiveMesh mesh(boxes(dimension, 6, Sides::curved));
    refine(mesh, 0.1, 1);
    const std::array<double, 2> coarse = manufactured_errors(mesh, 1, true);
    refine(mesh);
    const std::array<double, 2> fine = manufactured_errors(mesh, 1, true);
    // The error of lumping is of second order, and in 3D still a part of the whole.
    EXPECT_GT(std::log2(coarse[0] / fine[0]), (mesh.dim() == 2 ? 2 : 1) - 0.2);
    EXPECT_NEAR(std::log2(coarse[1] / fine[1]), 1, 0.2);
  }
}

TEST(ParallelFieldRates, PlanarErrorsFallWithTheOrderOfTheElements)
{
  for (int degree = 1; degree <= 4; ++degree)
    expect_rates(Dimension::planar, degree, 6);
}

TEST(ParallelFieldRates, AxisymmetricErrorsFallWithTheOrderOfTheElements)
{
  for (int degree = 1; degree <= 4; ++degree)
    expect_rates(Dimension::axisymmetric, degree, 6);
}

TEST(ParallelFieldRates, ErrorsIn3DFallWithTheOrderOfTheElements)
{
  expect_rates(Dimension::three_d, 1, 6);
  expect_rates(Dimension::three_d, 2, 3);
}

/// Those that gain six digits for a block beside a winding. Each of `refinements` is the share of the cells to split.
int iterations(const Entries &settings, const std::vector<double> &refinements)
{
  const Case problem = case_of(with({"Dimension=3D",
                                     "Length unit=mm",
                                     "Region block/Shape=box",
                                     "Region block/X=-10, 10",
                                     "Region block/Y=-10, 10",
                                     "Region block/Z=-20, 0",
                                     "Region block/Material=metal",
                                     "Material metal/Electrical conductivity=1e6",
                                     "Region winding/Shape=cylinder",
                                     "Region winding/Radius=10, 20",
                                     "Region winding/Z=10, 20",
                                     "Coil coil/Regions=winding",
                                     "Coil coil/Type=stranded",
                                     "Coil coil/Turns=1",
                                     "Coil coil/Current=1 A peak",
                                     "Air/X=-30, 30",
                                     "Air/Y=-30, 30",
                                     "Air/Z=-30, 30",
                                     "Mesh/Cell size=10",
                                     "Mesh/Refinement=none",
                                     "Electromagnetics/Frequency=1 kHz",
                                     "Electromagnetics/Degree=1"},
                                    settings));
  AdaptiveMesh mesh(start_mesh(problem));
  for (const double share : refinements)
    refine(mesh, share);
  System system(problem, mesh);
  system.solve(system.spaces.solved().source({1}), 1e-6);
  return system.equations.iterations();
}

TEST(ParallelFieldSolver, ItsIterationsHardlyGrowWithHangingFacesDegreeFrequencyOrPermeability)
{
  const int usual = iterations({}, {1});
  EXPECT_LE(usual, 30);
  EXPECT_LE(iterations({}, {0.3, 0.1}), 2 * usual);
  EXPECT_LE(iterations({"Electromagnetics/Degree=2"}, {}), 2 * usual);
  EXPECT_LE(iterations({"Electromagnetics/Degree=3"}, {}), 2 * usual);
  for (const char *frequency : {"1 Hz", "100 kHz", "10 MHz"})
    EXPECT_LE(iterations({std::string("Electromagnetics/Frequency=") + frequency}, {1}), 2 * usual) << frequency;
  EXPECT_LE(iterations({"Material metal/Relative permeability=1000"}, {1}), 2 * usual);
}

TEST(FieldSolver, ItsIterationsHardlyGrowUnderRefinement)
{
  EXPECT_LE(iterations({}, {1, 1}), 1.5 * iterations({}, {1}));
}
} // namespace
} // namespace eddyheat

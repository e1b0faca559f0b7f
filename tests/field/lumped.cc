#include "benchmarks.h"

#include <eddyheat/field/fem/discretisation.h>
#include <eddyheat/meshing/start_mesh.h>
#include <support/yee_grid.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace case_text;
using yee::Staggered;

struct Lumped
{
  explicit Lumped(const Entries &entries)
      : problem(case_of(entries)), mesh(start_mesh(problem)), points(mesh, dual_cell_rule()), spaces(problem, points),
        medium(problem, points, spaces.windings, {PointValues(points.size(), room_temperature), 0, 1000})
  {
  }

  /// The product with the matrix of one term, without its factor.
  auto matrix(const std::function<CellCoefficients(int)> &term) const
  {
    return [this, term](const RealVector &x)
    {
      const Formulation &formulation = *spaces.solved().formulation;
      RealVector result;
      for (const Complex &entry : formulation.space().apply(ComplexVector(x.begin(), x.end()),
                                                            [&](int cell, const Complex *in, Complex *out)
                                                            {
                                                              if (!term(cell).is_empty())
                                                                formulation.apply(cell, term(cell), in, out);
                                                            }))
        result.push_back(entry.real());
      return result;
    };
  }
  auto stiffness() const
  {
    return matrix([this](int cell) { return CellCoefficients{medium.on(cell).reluctivity, nullptr, 0}; });
  }
  auto mass(CellCoefficients (MaterialCoefficients::*term)(int) const) const
  {
    return matrix([this, term](int cell) { return CellCoefficients{nullptr, (medium.*term)(cell).conductivity, 1}; });
  }

  Case problem;
  AdaptiveMesh mesh;
  MaterialPoints points;
  Discretisation spaces;
  MaterialCoefficients medium;
};

Staggered::Figure figure(double first, double second, double air)
{
  return [=](int region) { return region == 0 ? first : region == 1 ? second : air; };
}

TEST(LumpedField, OnAnUnevenGridItIsTheFiniteIntegrationTechniqueEntryByEntry)
{
  const Lumped lumped(yee::two_materials());
  const Staggered grid(lumped.mesh);
  EXPECT_NE(grid.width({0, 0, 0}, 0), grid.width({3, 0, 0}, 0));
  yee::Matrix curl_curl, conductances, capacitances;
  for (int node = 0; node < volume(grid.size); ++node)
    for (int d = 0; d < 3; ++d)
    {
      const Index3 at = unflat(node, grid.size);
      const int e = (d + 1) % 3, f = (d + 2) % 3;
      if (grid.holds(at, e) && grid.holds(at, f))
        Staggered::add_row(curl_curl,
                           {{grid.edge(at, e), 1},
                            {grid.edge(Staggered::moved(at, e), f), 1},
                            {grid.edge(Staggered::moved(at, f), e), -1},
                            {grid.edge(at, f), -1}},
                           grid.of_face(figure(1 / (40 * mu0), 1 / (2 * mu0), 1 / mu0), at, d));
      if (!grid.holds(at, d))
        continue;
      Staggered::add_row(conductances, {{grid.edge(at, d), 1}}, grid.of_edge(figure(3e6, 2, 0), at, d));
      Staggered::add_row(capacitances, {{grid.edge(at, d), 1}}, epsilon0 * grid.of_edge(figure(3, 70, 1), at, d));
    }
  const FunctionSpace &space = lumped.spaces.solved().space();
  EXPECT_GT(space.n_owned(), 200);
  EXPECT_LT(grid.deviation(space, lumped.stiffness(), curl_curl), 1e-12);
  EXPECT_LT(grid.deviation(space, lumped.mass(&MaterialCoefficients::on), conductances), 1e-12);
  EXPECT_LT(grid.deviation(space, lumped.mass(&MaterialCoefficients::displacement_on), capacitances), 1e-12);
}

TEST(LumpedField, InAxisymmetricANodeHasItsDualRingAndAUniformFieldItsExactEnergy)
{
  const Lumped lumped(with(benchmarks::rod().entries,
                           {"Electromagnetics/Material matrices=lumped", "Mesh/Refinement=none", "Mesh/Cell size=5"}));
  const FunctionSpace &space = lumped.spaces.solved().space();
  RealVector radii(space.n_owned()), heights(radii);
  for (const int cell : space.cells())
    for (int i = 0; i < 4; ++i)
    {
      const Vec3 place = lumped.mesh.shape(cell).positions(grid(2, {0, 1}))[i];
      space.for_each_term(cell, i,
                          [&](int global, double)
                          { std::tie(radii[global], heights[global]) = std::pair(place[0], place[1]); });
    }
  const RealVector one_tesla = scaled(0.5, radii);
  EXPECT_NEAR(inner(one_tesla, lumped.stiffness()(one_tesla)) * mu0 / (pi * 0.04 * 0.04 * 0.01), 1, 1e-12);
  for (std::size_t i = 0; i < radii.size(); ++i)
  {
    RealVector unit(radii.size());
    unit[i] = 1;
    const double inner = std::min(radii[i] - 0.0025, 0.02), outer = std::min(radii[i] + 0.0025, 0.02);
    const RealVector column = lumped.mass(&MaterialCoefficients::on)(unit);
    EXPECT_NEAR(column[i],
                1.4e6 * pi * (outer * outer - inner * inner) * (std::abs(heights[i] - 0.005) < 1e-9 ? 0.005 : 0.0025),
                1e-12);
    EXPECT_EQ(total_magnitude(column), column[i]);
  }
}
} // namespace
} // namespace eddyheat

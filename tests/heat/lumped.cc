#include <eddyheat/heat/heat_operator.h>
#include <eddyheat/meshing/start_mesh.h>
#include <support/yee_grid.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using yee::Staggered;

TEST(LumpedHeat, OnAnUnevenGridItIsTheFiniteIntegrationTechniqueEntryByEntry)
{
  const Case problem = case_text::case_of(yee::two_materials());
  const AdaptiveMesh mesh(start_mesh(problem));
  const MaterialPoints points(mesh, dual_cell_rule());
  HeatOperator heat(problem, points, problem.heat->degree);
  heat.evaluate(heat.initial_temperature(), 0, PointValues(points.size()));

  const Staggered grid(mesh);
  const auto figure = [](double first, double second) {
    return [=](int region) { return region == 0 ? first : region == 1 ? second : 0; };
  };
  yee::Matrix capacities, conductances;
  for (int node = 0; node < volume(grid.size); ++node)
  {
    const Index3 at = unflat(node, grid.size);
    Staggered::add_row(capacities, {{node, 1}}, grid.integral(figure(7000 * 500, 2000 * 900), at, {0, 1, 2}) / 8);
    for (int d = 0; d < 3; ++d)
      if (grid.holds(at, d))
        Staggered::add_row(conductances, {{node, -1}, {grid.node(Staggered::moved(at, d)), 1}},
                           grid.of_edge(figure(30, 4), at, d));
  }
  EXPECT_GT(heat.space().n_owned(), 40);
  EXPECT_LT(grid.deviation(
                heat.space(), [&](const RealVector &x) { return heat.derivative(1, 0, x); }, capacities),
            1e-12);
  EXPECT_LT(grid.deviation(
                heat.space(), [&](const RealVector &x) { return heat.derivative(0, 1, x); }, conductances),
            1e-12);
}
} // namespace
} // namespace eddyheat

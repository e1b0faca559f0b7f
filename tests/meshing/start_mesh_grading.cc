#include "mesh_validity.h"
#include "sketch.h"

#include <eddyheat/meshing/start_mesh.h>

#include <algorithm>
#include <set>

namespace eddyheat
{
using namespace sketch;
using namespace mesh_validity;

namespace
{

void expect_first_layer(const Case &problem, const Vec3 &point, double depth)
{
  const double thickness = thickness_at(start_mesh(problem), point);
  EXPECT_GT(thickness, 0.4 * depth);
  EXPECT_LT(thickness, 1.5 * depth);
}

/// The kinds of the faces that lie in a plane.
std::set<FaceKind> kinds_at(const CoarseMesh &mesh, int direction, double coordinate)
{
  const int dim = n_directions(mesh.dimension);
  std::set<FaceKind> kinds;
  for (const CoarseCell &cell : mesh.cells)
    for (int face = 0; face < 2 * dim; ++face)
    {
      Vec3 unit{0.5, 0.5, 0.5};
      unit[face / 2] = face % 2;
      if (std::abs(cell.shape.positions(grid_of_one(unit))[0][direction] - coordinate) < 1e-9)
        kinds.insert(cell.faces[face]);
    }
  return kinds;
}
} // namespace

TEST(StartMeshGrading, FirstLayerIsAboutOneSkinDepthOnEveryPath)
{
  const double skin = 0.005, r = 1 - skin / 4;
  const Shape rod = cylinder({0, 1}, {-1, 1}), brick = box({2, 3}, {0, 1}, {0, 1});
  const Vec3 in_plane{0.6 * r, 0.8 * r, 0};
  expect_first_layer(Sketch(planar).conductor(box({-1, 1}, {-1, 1}), skin), {r, 0.1, 0}, skin);
  expect_first_layer(Sketch(planar).conductor(rod, skin), in_plane, skin);
  expect_first_layer(Sketch(axisymmetric).conductor(sphere(1), skin), in_plane, skin);
  expect_first_layer(Sketch(three_d).conductor(rod, skin), {0.1, 0.2, r}, skin);
  expect_first_layer(Sketch(three_d).conductor(rod, skin).conductor(brick, 1), in_plane, skin);
  expect_first_layer(Sketch(three_d).conductor(sphere(1), skin).conductor(brick, 1), in_plane, skin);
}

TEST(StartMeshGrading, HeatedPartGetsAThermalLayer)
{
  Sketch problem = Sketch(planar).gap(box({0, 1}, {0, 1}));
  Material &material = problem.regions[0].material;
  material.thermal_conductivity = 40;
  material.density = 8000;
  material.specific_heat = 500;
  problem.electromagnetics.reset();
  problem.heat.emplace().regions = {0};
  problem.time.end = 1000;
  problem.time.report_at = {0, 10};
  expect_first_layer(problem, {1e-4, 0.5, 0}, std::sqrt(1e-5 * 10));
}

TEST(StartMeshGrading, CellSizeWithoutRefinementGivesAnEvenGrid)
{
  Sketch problem = Sketch(planar).conductor(box({1, 2}, {1, 3}), 0.001).winding(box({2.4, 2.8}, {1.4, 2.6}));
  problem.air.x = problem.air.y = Interval{0, 4};
  problem.mesh.cell_size = 0.2;
  problem.mesh.refinement = Refinement::none;
  const CoarseMesh mesh = start_mesh(problem);
  EXPECT_EQ(mesh.cells.size(), 400);
  for (const CoarseCell &cell : mesh.cells)
    EXPECT_NEAR(length(cell.shape.nodes.back() - cell.shape.nodes.front() - Vec3{0.2, 0.2, 0}), 0, 1e-12);
  problem.mesh.cell_size = 2e-4;
  EXPECT_THROW(start_mesh(problem), InputError);
}

TEST(StartMeshGrading, NoCellStraddlesAJumpOfAWindingsPotential)
{
  const Shape stepped_cone = revolved({{0, -1}, {1.2, -1}, {1, 0.2}, {0.6, 0.2}, {0.4, 1}, {0, 1}});
  const Shape ring = cylinder({2, 2.5}, {0.2, 0.6}, {0.3, 0, 0});
  for (const Sketch &problem :
       {Sketch(three_d).conductor(sphere(1), 0.02).winding(ring),
        Sketch(three_d).conductor(stepped_cone, 0.02).winding(ring),
        Sketch(three_d).conductor(sphere(1), 0.02).conductor(box({4, 5}, {0, 1}, {-1, 1}), 1).winding(ring)})
    for (const CoarseCell &cell : start_mesh(problem).cells)
    {
      const std::vector<Vec3> points = cell.shape.positions(grid(3, {0.05, 0.5, 0.95}));
      const auto [low, high] =
          std::minmax_element(points.begin(), points.end(), [](const Vec3 &a, const Vec3 &b) { return a[2] < b[2]; });
      const bool in_winding_or_bore =
          std::all_of(points.begin(), points.end(), [](const Vec3 &p) { return std::hypot(p[0] - 0.3, p[1]) < 2.5; });
      for (const double level : {0.2, 0.6})
        ASSERT_FALSE(in_winding_or_bore && (*low)[2] < level && level < (*high)[2]);
    }
}

TEST(StartMeshAir, OpenSpaceEndsWhereTheReturningFluxIsNegligible)
{
  for (const Dimension dimension : {axisymmetric, three_d})
  {
    Sketch problem = Sketch(dimension).winding(cylinder({0.9, 1}, {-0.1, 0.1}));
    problem.probes.emplace_back().point = {0, 0, 1.5};
    const CoarseMesh mesh = start_mesh(problem);
    // A perfectly conducting sphere of radius R lowers the field at the centre of a unit loop by 1/R³.
    const double radius = std::min({extent(mesh)[1][0], extent(mesh)[1][1], -extent(mesh)[0][1]});
    EXPECT_LT(2 / std::pow(radius, 3), mesh.air_error);
    EXPECT_LE(mesh.air_error, problem.mesh.tolerance / 20);
    for (const CoarseCell &cell : mesh.cells)
      EXPECT_FALSE(cell.far && cell.shape.find(to_mesh(dimension, problem.probes[0].point), 1e-9));
  }
}

TEST(StartMeshAir, GivenSidesHaveTheirKindsAndTheOthersLieFarAway)
{
  for (const Dimension dimension : {axisymmetric, three_d})
  {
    Sketch problem = Sketch(dimension).conductor(sphere(1), 0.05).gap(cylinder({0, 1.5}, {0.5, 9}));
    problem.air.z = Interval{-1.5, 2};
    problem.air.flux_normal = {{'z', true}};
    const CoarseMesh mesh = start_mesh(problem);
    const int z = n_directions(dimension) - 1;
    EXPECT_TRUE(is_sound(mesh));
    EXPECT_EQ(kinds_at(mesh, z, 2), std::set{FaceKind::flux_normal});
    EXPECT_EQ(kinds_at(mesh, z, -1.5), std::set{FaceKind::flux_parallel});
    EXPECT_GT(extent(mesh)[1][0], 50);
  }
}

TEST(StartMeshAir, PlanarOpenSpaceLetsNoNetCurrentFlowInAFreeConductor)
{
  const CoarseMesh free = start_mesh(Sketch(planar).conductor(box({0, 1}, {0, 1})));
  EXPECT_EQ(kinds_at(free, 0, extent(free)[1][0]), std::set{FaceKind::flux_normal});
  const CoarseMesh driven = start_mesh(Sketch(planar).winding(box({0, 1}, {0, 1})));
  EXPECT_EQ(kinds_at(driven, 0, extent(driven)[1][0]), std::set{FaceKind::flux_parallel});
}

TEST(StartMeshAir, NormalFluxAllRoundNeedsAFreeConductor)
{
  Sketch problem = Sketch(planar).winding(box({0, 1}, {0, 1}));
  problem.air.radius = 3;
  problem.air.flux_normal = {{'r', true}};
  EXPECT_THROW(start_mesh(problem), InputError);
  EXPECT_TRUE(is_sound(start_mesh(problem.conductor(box({-2, -1}, {0, 1})))));
}
} // namespace eddyheat

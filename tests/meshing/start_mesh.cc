#include "mesh_validity.h"
#include "sketch.h"

#include <eddyheat/meshing/start_mesh.h>

#include <csignal>

namespace eddyheat
{
using namespace sketch;
using namespace mesh_validity;

namespace
{

/// The first regions must have these volumes, to within what the mesh says of itself.
void expect_volumes(const Case &problem, const std::vector<double> &volumes)
{
  const CoarseMesh mesh = start_mesh(problem);
  EXPECT_TRUE(is_sound(mesh));
  EXPECT_LT(mesh.geometry_error, problem.mesh.tolerance / 5);
  for (std::size_t region = 0; region < volumes.size(); ++region)
    EXPECT_NEAR(region_volume(mesh, region) / volumes[region], 1, 1.01 * mesh.geometry_error + 1e-7) << region;
}

double ball(double radius)
{
  return 4 * pi / 3 * std::pow(radius, 3);
}
} // namespace

TEST(StartMesh, PlanarBoxesHaveTheirAreas)
{
  expect_volumes(Sketch(planar).conductor(hollow(box({0, 3}, {0, 2}), 0.5)).winding(box({2, 4}, {1, 3})), {3.25, 4});
}

TEST(StartMesh, CylindersHaveTheirVolumesInSectionAndRevolved)
{
  for (const Dimension dimension : {axisymmetric, three_d})
    expect_volumes(Sketch(dimension)
                       .conductor(hollow(cylinder({0, 1}, {0, 2}), 0.25))
                       .winding(repeated(hollow(cylinder({2, 3}, {0, 1}), 0.25), 2, 1.5)),
                   {pi * (2 - 0.75 * 0.75 * 1.5), 2 * 5 * pi * 0.75});
}

TEST(StartMesh, SteppedPolygonWithAWallIsOffsetInwards)
{
  const Shape barrel = hollow(revolved({{0, -2}, {3, -2}, {3, 0}, {2, 0}, {2, 2}, {0, 2}}), 0.5);
  expect_volumes(Sketch(axisymmetric).conductor(barrel), {pi * (26 - 2.5 * 2.5 - 1.5 * 1.5 * 2)});
}

TEST(StartMesh, BoxesUnderAWindingHaveTheirVolumes)
{
  expect_volumes(Sketch(three_d)
                     .conductor(hollow(box({0, 3}, {0, 2}, {0, 1}), 0.25))
                     .conductor(racetrack({4, 7}, {0, 2}, {0, 1}, 0, 0.5))
                     .winding(cylinder({1, 2}, {2, 3})),
                 {6 - 2.5 * 1.5 * 0.5, 4});
}

TEST(StartMesh, CylinderOffTheWindingsAxisHasItsVolume)
{
  expect_volumes(Sketch(three_d).conductor(cylinder({0, 1}, {0, 2}, {0.3, 0.1, 0})).winding(cylinder({2, 3}, {0, 1})),
                 {2 * pi});
}

TEST(StartMesh, PlanarDiscsAndRingsHaveTheirAreas)
{
  const double lens = 2 * pi / 3 - std::sqrt(3) / 2;
  Sketch problem = Sketch(planar)
                       .conductor(cylinder({0, 1}, {}), 0.02)
                       .conductor(cylinder({0, 1}, {}, {1, 0, 0}))
                       .winding(hollow(cylinder({2.5, 3}, {}), 0.1));
  const std::vector<double> areas{pi - lens, pi, pi * (9 - 2.9 * 2.9 + 2.6 * 2.6 - 2.5 * 2.5)};
  expect_volumes(problem, areas);
  problem.air.radius = 3;
  expect_volumes(problem, areas);
}

TEST(StartMesh, SpheresAndConesHaveTheirVolumesInSectionAndRevolved)
{
  for (const Dimension dimension : {axisymmetric, three_d})
    expect_volumes(Sketch(dimension)
                       .conductor(hollow(sphere(1), 0.3), 0.05)
                       .conductor(revolved({{0, 2}, {1, 2}, {0, 4}}), 0.05)
                       .winding(cylinder({1.5, 2}, {0.2, 0.8})),
                   {ball(1) - ball(0.7), 2 * pi / 3, pi * 1.75 * 0.6});
}

TEST(StartMesh, WallOfAConeIsAsThickAsAskedFor)
{
  // The cone's insphere has the radius 1.5, and the cavity is the same cone round a smaller one.
  expect_volumes(Sketch(axisymmetric).conductor(hollow(revolved({{0, 0}, {3, 0}, {0, 4}}), 0.5)),
                 {12 * pi * (1 - std::pow(1 / 1.5, 3))});
}

TEST(StartMesh, ThinShellHasItsVolume)
{
  expect_volumes(Sketch(axisymmetric).conductor(hollow(sphere(1), 0.002)), {ball(1) - ball(0.998)});
}

TEST(StartMesh, ExtrudedPlanHasItsVolumes)
{
  const double track = 4 * 3 - (4 - pi) * 0.8 * 0.8 - (3 * 2 - (4 - pi) * 0.3 * 0.3);
  expect_volumes(Sketch(three_d)
                     .conductor(box({0, 3}, {0, 2}, {0, 1}))
                     .gap(cylinder({0, 0.5}, {0.5, 9}, {1, 1, 0}))
                     .conductor(racetrack({-1, 3}, {-0.5, 2.5}, {2, 3}, 0.8, 0.5), 1),
                 {6 - pi / 8, pi / 4 * 8.5, track});
}

TEST(StartMesh, SplitTetrahedraHaveTheirVolumes)
{
  expect_volumes(Sketch(three_d)
                     .conductor(box({-2, 2}, {-2, 2}, {-1, 0}), 1)
                     .conductor(sphere(1), 0.05)
                     .winding(cylinder({1.5, 2}, {0.3, 0.7})),
                 {16 - ball(1) / 2, ball(1)});
}

TEST(StartMesh, BallRestingOnAPlateHasItsVolume)
{
  for (const Dimension dimension : {axisymmetric, three_d})
    expect_volumes(Sketch(dimension).conductor(cylinder({0, 2}, {-2, -1}), 1).conductor(sphere(1)), {4 * pi, ball(1)});
}

TEST(StartMesh, CoordinatesThatDifferByRoundOffGiveNoSliver)
{
  const auto cells = [](double joint) {
    return start_mesh(Sketch(planar).conductor(box({0, 0.3}, {0, 1})).conductor(box({joint, 1}, {0, 1}))).cells.size();
  };
  EXPECT_EQ(cells(0.1 + 0.2), cells(0.3));
}

TEST(StartMesh, HeatAloneKeepsOnlyTheHeatedCells)
{
  for (const Shape &shape : {cylinder({0, 1}, {0, 1}), sphere(1)})
  {
    Sketch problem = Sketch(axisymmetric).conductor(shape).winding(cylinder({2, 3}, {0, 1}));
    problem.electromagnetics.reset();
    problem.heat.emplace().regions = {0};
    const CoarseMesh mesh = start_mesh(problem);
    EXPECT_TRUE(is_sound(mesh));
    for (const CoarseCell &cell : mesh.cells)
      EXPECT_EQ(cell.region, 0);
  }
}

TEST(StartMesh, GmshGivesTheSameMeshAgainAndLeavesSignalsAlone)
{
  const auto handlers = []
  {
    std::vector<void (*)(int)> all;
    for (const int signal : {SIGINT, SIGTERM, SIGSEGV, SIGFPE})
    {
      struct sigaction action = {};
      sigaction(signal, nullptr, &action);
      all.push_back(action.sa_handler);
    }
    return all;
  };
  const auto before = handlers();
  const Sketch problem = Sketch(three_d).conductor(sphere(1)).conductor(box({2, 3}, {0, 1}, {0, 1}));
  EXPECT_EQ(start_mesh(problem).vertices, start_mesh(problem).vertices);
  EXPECT_EQ(handlers(), before);
}

TEST(StartMesh, RefusalsNameTheRegionAtFault)
{
  const auto message = [](const Case &problem)
  {
    try
    {
      start_mesh(problem);
    }
    catch (const InputError &error)
    {
      return std::string(error.what());
    }
    return std::string("accepted");
  };
  const Shape rod = cylinder({0, 1}, {0, 1}), ring = cylinder({2, 3}, {0, 1});
  Sketch narrow = Sketch(axisymmetric).conductor(rod).winding(ring);
  narrow.air.radius = 2.5;
  const Shape dumbbell = revolved({{1, 0}, {4, 0}, {4, 3}, {1.5, 3}, {1.5, 5}, {4, 5}, {4, 8}, {1, 8}});
  const std::vector<std::pair<Sketch, std::string>> refusals{
      {Sketch(axisymmetric).conductor(rod).conductor(sphere(2)), "sketch:1: Region 0: this region is wholly covered"},
      {Sketch(three_d).conductor(repeated(rod, 2, 2)).gap(cylinder({0, 1}, {2, 3})), "Region 0: copy 2 of this region"},
      {Sketch(planar).conductor(box({0, 1}, {1, 1})), "Region 0: this region is empty"},
      {Sketch(axisymmetric).conductor(hollow(dumbbell, 0.5)), "Region 0: the Wall"},
      {Sketch(three_d).winding(ring).gap(box({0, 4}, {0, 1}, {0, 1})), "region '0' is no closed ring"},
      {narrow, "sketch:2: Region 1: this region sticks out of the Air's Radius"}};
  for (const auto &[problem, expected] : refusals)
    EXPECT_PRED_FORMAT2(testing::IsSubstring, expected, message(problem));
}
} // namespace eddyheat

#include "sketch.h"
#include "soundness.h"

#include <eddyheat/geometry/start_mesh.h>

namespace eddyheat
{
using namespace sketch;
using namespace soundness;

namespace
{
constexpr Dimension planar = Dimension::planar, axisymmetric = Dimension::axisymmetric, three_d = Dimension::three_d;

/// The first regions must have these volumes, to within what the mesh says of itself.
void expect_volumes(const Case &problem, const std::vector<double> &volumes)
{
  const CoarseMesh mesh = start_mesh(problem);
  EXPECT_TRUE(is_sound(mesh));
  EXPECT_LT(mesh.geometry_error, problem.mesh.tolerance / 10);
  for (std::size_t region = 0; region < volumes.size(); ++region)
    EXPECT_NEAR(region_volume(mesh, region) / volumes[region], 1, 1.01 * mesh.geometry_error + 1e-7) << region;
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
} // namespace eddyheat

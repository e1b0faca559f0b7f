#include "mesh_validity.h"
#include "sketch.h"

#include <eddyheat/meshing/start_mesh.h>

#include <rapidcheck/gtest.h>

namespace eddyheat
{
using namespace sketch;
using namespace mesh_validity;

namespace
{
constexpr double pitch = 0.05;

/// A long billet in a row of tubes, whose skins need many more lines than it does.
Sketch billet_in_tubes(int turns, double gap, double wall)
{
  const Interval across{0.03 + gap, 0.05 + gap}, along{0.005, 0.045}, whole{0, turns * pitch};
  return Sketch(Dimension::axisymmetric)
      .conductor(cylinder({0, 0.03}, whole), 0.01)
      .conductor(repeated(hollow(cylinder(across, along), wall), turns, pitch), 0.0015);
}

TEST(Thinning, TheLinesOfTheTurnsEndBeforeTheBillet)
{
  // Each tube has at least three cells along it, and each gap one.
  const CoarseMesh mesh = start_mesh(billet_in_tubes(20, 0.018, 0.003));
  const auto is_on_axis = [&](const CoarseCell &cell)
  {
    return cell.region == 0 && std::any_of(cell.vertices.begin(), cell.vertices.begin() + 4,
                                           [&](auto vertex) { return mesh.vertices[vertex][0] == 0; });
  };
  const long along_axis = std::count_if(mesh.cells.begin(), mesh.cells.end(), is_on_axis);
  EXPECT_GT(along_axis, 0);
  EXPECT_LT(along_axis, 4 * 20);
}

RC_GTEST_PROP(Thinning, TheMeshIsSoundAndItsVolumesAreExact, ())
{
  const int turns = *rc::gen::resize(100, rc::gen::inRange(2, 9));
  const double gap = 1e-3 * *rc::gen::resize(100, rc::gen::inRange(1, 60)),
               wall = *rc::gen::element(0.001, 0.003, 0.007);
  const CoarseMesh mesh = start_mesh(billet_in_tubes(turns, gap, wall));
  RC_ASSERT(static_cast<bool>(is_sound(mesh)));
  const double tube = 2 * pi * (0.04 + gap) * (0.02 * 0.04 - (0.02 - 2 * wall) * (0.04 - 2 * wall));
  RC_ASSERT(std::abs(region_volume(mesh, 0) / (pi * 0.03 * 0.03 * turns * pitch) - 1) < 1e-10);
  RC_ASSERT(std::abs(region_volume(mesh, 1) / (turns * tube) - 1) < 1e-10);
}
} // namespace
} // namespace eddyheat

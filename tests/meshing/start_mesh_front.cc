#include "mesh_validity.h"
#include "sketch.h"

#include <eddyheat/geometry/length_scales.h>
#include <eddyheat/meshing/start_mesh.h>

#include <algorithm>

namespace eddyheat
{
using namespace sketch;
using namespace mesh_validity;

namespace
{

/// The skin depth without magnetism.
constexpr double hot_skin = 0.2;

const Shape rod = cylinder({0, 1}, {-4, 4}), solenoid = cylinder({1.5, 1.7}, {-4, 4});

Magnetism with_curie_point(double permeability)
{
  return Magnetism(StaticCurve::from_permeability(permeability), Property(Formula("if(TC < 750, 1, 0)")));
}

Sketch heated(Dimension dimension, const Shape &shape, const Magnetism &magnetism)
{
  Sketch problem = Sketch(dimension).conductor(shape, hot_skin);
  problem.regions[0].material.magnetism = magnetism;
  problem.heat.emplace().regions = {0};
  return problem;
}

/// The number of cells that a line passes, from a point on a surface to that depth.
int layers_under(const CoarseMesh &mesh, const Vec3 &surface, const Vec3 &inwards, double depth)
{
  int count = 0;
  const CoarseCell *last = nullptr;
  for (double along = 1e-4; along < depth; along *= 1.02)
  {
    const auto holds = [&](const CoarseCell &cell) { return cell.shape.find(surface + along * inwards, 1e-9); };
    if (last != nullptr && holds(*last))
      continue;
    last = &*std::find_if(mesh.cells.begin(), mesh.cells.end(), holds);
    ++count;
  }
  return count;
}
} // namespace

TEST(StartMeshFront, LayersNearTheMagneticSkinDepthReachTwoHotOnes)
{
  const double magnetic_skin = hot_skin / 5;
  const CoarseMesh mesh = start_mesh(heated(axisymmetric, rod, with_curie_point(25)).winding(solenoid));
  EXPECT_TRUE(is_sound(mesh));
  for (double depth = 1e-3; depth < 1.9 * hot_skin; depth += 0.01)
    EXPECT_LT(thickness_at(mesh, {1 - depth, 0.1, 0}), 1.5 * magnetic_skin) << depth;
  EXPECT_GT(thickness_at(mesh, {0.1, 0.1, 0}), 4 * magnetic_skin);
}

TEST(StartMeshFront, RevolvedAndExtrudedMeshesHaveThemToo)
{
  const Sketch revolved = heated(three_d, rod, with_curie_point(25)).winding(solenoid);
  EXPECT_GE(layers_under(start_mesh(revolved), {0.6, 0.8, 0.1}, {-0.6, -0.8, 0}, 2 * hot_skin), 7);
  const Sketch extruded =
      heated(three_d, cylinder({0, 1}, {-1, 0}), with_curie_point(25)).conductor(box({2, 3}, {0, 1}, {-1, 0}), 1);
  EXPECT_GE(layers_under(start_mesh(extruded), {0.1, 0.2, 0}, {0, 0, -1}, 2 * hot_skin), 7);
}

TEST(StartMeshFront, ACurvedPartGetsMoreLayersThanWithoutACuriePoint)
{
  const auto layers = [](const Magnetism &magnetism)
  {
    const CoarseMesh mesh = start_mesh(heated(planar, cylinder({0, 1}, {}), magnetism));
    EXPECT_TRUE(is_sound(mesh));
    return layers_under(mesh, {0.6, 0.8, 0}, {-0.6, -0.8, 0}, 2 * hot_skin);
  };
  EXPECT_GE(layers(with_curie_point(400)), layers(Magnetism(400)) + 2);
}

TEST(StartMeshFront, ATinyMagneticSkinGetsABoundedNumberOfLayers)
{
  const Magnetism magnetism = with_curie_point(1e4);
  const CoarseMesh flat = start_mesh(heated(axisymmetric, rod, magnetism).winding(solenoid));
  EXPECT_LT(thickness_at(flat, {1 - 1e-6, 0.1, 0}), hot_skin / 100);
  EXPECT_LE(layers_under(flat, {1, 0.1, 0}, {-1, 0, 0}, 2 * hot_skin), 20);
  const CoarseMesh solid = start_mesh(heated(three_d, rod, magnetism).winding(solenoid));
  EXPECT_LE(layers_under(solid, {0.6, 0.8, 0.1}, {-0.6, -0.8, 0}, 2 * hot_skin), 10);
}

TEST(StartMeshFront, TheSideThatFacesTheCoilGetsMostLayers)
{
  const Sketch inside = heated(axisymmetric, rod, with_curie_point(25)).winding(solenoid);
  const Sketch above = heated(axisymmetric, rod, with_curie_point(25)).winding(cylinder({0.2, 0.8}, {4.1, 4.3}));
  const auto side = [](const Case &c) { return layers_under(start_mesh(c), {1, 0.1, 0}, {-1, 0, 0}, 2 * hot_skin); };
  const auto end = [](const Case &c) { return layers_under(start_mesh(c), {0.5, 4, 0}, {0, -1, 0}, 2 * hot_skin); };
  EXPECT_GT(side(inside), 2 * end(inside));
  EXPECT_GT(end(above), 2 * end(inside));
}

TEST(StartMeshFront, ASliceGetsNoLayersWhereTheFluxIsNormal)
{
  Sketch problem = heated(axisymmetric, rod, with_curie_point(25)).winding(solenoid);
  problem.air.z = rod.z;
  problem.air.flux_normal = {{'z', false}, {'z', true}};
  // As everywhere along the front, the cells are about a hot skin long.
  EXPECT_EQ(layers_under(start_mesh(problem), {0.5, 4, 0}, {0, -1, 0}, 2 * hot_skin), 2);
}

TEST(StartMeshFront, ASaturatedSkinGetsEvenLayersDownToWhereTheFieldDies)
{
  Sketch problem = Sketch(axisymmetric).conductor(rod, hot_skin).winding(solenoid);
  problem.regions[0].material.magnetism =
      Magnetism(StaticCurve::from_permeability(Property(Formula("1 + 2/(mu0*(H + 10))"))));
  problem.coils[0].drive = Drive::current;
  problem.coils[0].amplitudes[0] = 8 * 2e4;
  // The fundamental of a square wave is 4/π of its height.
  const double skin = hot_skin / std::sqrt(1 + 4 / pi * 2 / (mu0 * 2e4));
  const CoarseMesh mesh = start_mesh(problem);
  for (const double depth : {0.1, 1.0, 1.7})
    EXPECT_NEAR(thickness_at(mesh, {1 - depth * skin, 0.1, 0}), 0.55 * skin, 0.25 * skin);
}

TEST(TypicalFieldStrength, IsThatOfALongSolenoidAtTheHeightOfItsDrive)
{
  Sketch problem = Sketch(axisymmetric).winding(repeated(cylinder({1, 1.1}, {0, 0.98}), 20, 1));
  EXPECT_EQ(meshing::typical_field_strength(problem), 0);
  Coil &coil = problem.coils[0];
  problem.time.end = 2;
  coil.turns = 5;
  coil.drive = Drive::current;
  coil.amplitudes[0] = Property(Formula("100*t*(2 - t)"));
  EXPECT_NEAR(meshing::typical_field_strength(problem), 500, 5);

  // The voltage that drives 100 A through it when it is empty.
  coil.drive = Drive::voltage;
  coil.amplitudes[0] = 100 * 2 * pi * Sketch::frequency * mu0 * 100 * 100 * pi / 20;
  EXPECT_NEAR(std::log(meshing::typical_field_strength(problem) / 500), 0, std::log(2));
  coil.most_current = 10;
  EXPECT_NEAR(meshing::typical_field_strength(problem), 50, 0.5);
}
} // namespace eddyheat

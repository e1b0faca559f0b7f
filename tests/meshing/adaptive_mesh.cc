#include "unit_meshes.h"

#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/mesh/location.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace unit_meshes;

constexpr std::array<Dimension, 2> dimensions{Dimension::planar, Dimension::three_d};

/// The sector of a ring between the radii 1 and 2, over 45 degrees.
Vec3 in_sector(const Vec3 &unit)
{
  return {(1 + unit[0]) * std::cos(pi / 4 * unit[1]), (1 + unit[0]) * std::sin(pi / 4 * unit[1]), 0};
}

CellMapping sector()
{
  CellMapping shape{2, CellMapping::curved_degree, {}};
  const Grid nodes = grid(2, lobatto_points(shape.degree));
  for (int i = 0; i < volume(size_of(nodes)); ++i)
    shape.nodes.push_back(in_sector(point_of(nodes, i)));
  return shape;
}

double measure(const CellMapping &shape)
{
  const std::vector<double> weights = product_weights(shape.dim, gauss(6));
  const std::vector<Frame> frames = shape.frames(grid(shape.dim, gauss(6).points));
  double sum = 0;
  for (std::size_t q = 0; q < frames.size(); ++q)
    sum += weights[q] * frames[q].determinant();
  return sum;
}

TEST(CellMapping, ACurvedCellFollowsACircle)
{
  for (const Vec3 &point : sector().positions({{{1}, even_points(50), {0}}}))
    EXPECT_NEAR(length(point), 2, 2e-5);
  EXPECT_NEAR(measure(sector()), 3 * pi / 8, 1e-8);
  EXPECT_NEAR(measure(sector().part({0.5, 0, 0}, {1, 0.5, 0})), (4 - 2.25) * pi / 16, 1e-5);
}

TEST(CellMapping, FindsPointsInsideAndWithinTheSlackOnly)
{
  const Vec3 unit{0.3, 0.9, 0};
  EXPECT_LT(length(sector().find(in_sector(unit), 1e-9).value() - unit), 1e-4);
  EXPECT_TRUE(sector().find(in_sector({1.001, 0.4, 0}), 2e-3));
  EXPECT_FALSE(sector().find(in_sector({1.001, 0.4, 0}), 5e-4));
  EXPECT_FALSE(sector().find(in_sector({-0.02, 0.5, 0}), 1e-3));
}

TEST(ParallelMesh, RefinementKeepsTheVolume)
{
  for (const Dimension dimension : dimensions)
  {
    AdaptiveMesh mesh(split_simplices(dimension, Sides::curved));
    refine(mesh);
    EXPECT_EQ(mesh.n_global_cells(), mesh.dim() == 2 ? 6 * 4 : 24 * 8);
    refine(mesh, 0.2);
    double sum = 0;
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      sum += measure(mesh.shape(cell));
    EXPECT_NEAR(ranks::sum(sum), 1, 1e-12);
  }
}

/// Two quadratics of place at the nodes, on the cells of every other coarse cell.
CellPolynomials quadratics(const AdaptiveMesh &mesh)
{
  CellPolynomials polynomials{2, std::vector<std::vector<double>>(mesh.n_cells())};
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (const double factor : {1, -3})
      for (const auto &[x, y, z] : mesh.shape(cell).positions(grid(mesh.dim(), lobatto_points(2))))
        if (mesh.cell(cell).coarse % 2 == 0)
          polynomials.values[cell].push_back(x * x + factor * y * (x + z) - z);
  return polynomials;
}

TEST(ParallelMesh, PolynomialsFollowTheirCellsThroughRefinementAndCoarsening)
{
  for (const Dimension dimension : dimensions)
  {
    AdaptiveMesh mesh(split_simplices(dimension, Sides::straight));
    CellPolynomials carried = quadratics(mesh);
    int seed = 0;
    for (const Mark mark : {Mark::refine, Mark::refine, Mark::coarsen, Mark::coarsen})
    {
      const long before = mesh.n_global_cells();
      mesh.adapt(random_marks(mesh, mark == Mark::refine ? 0.4 : 0.95, mark, ++seed), {&carried});
      EXPECT_GT((mesh.n_global_cells() - before) * (mark == Mark::refine ? 1 : -1), 0);
      const CellPolynomials expected = quadratics(mesh);
      double worst = 0;
      for (int cell = 0; cell < mesh.n_cells(); ++cell)
      {
        EXPECT_EQ(carried.values.at(cell).size(), expected.values[cell].size());
        for (std::size_t i = 0; i < expected.values[cell].size(); ++i)
          worst = std::max(worst, std::abs(carried.values[cell].at(i) - expected.values[cell][i]));
      }
      EXPECT_LT(worst, 1e-13);
    }
  }
}

TEST(ParallelMesh, AHangingFacesMapLeadsToTheSamePlace)
{
  for (const Dimension dimension : dimensions)
  {
    AdaptiveMesh mesh(split_simplices(dimension, Sides::curved));
    for (int seed = 1; seed <= 3; ++seed)
      refine(mesh, 0.25, seed);
    EXPECT_GT(ranks::sum(static_cast<double>(mesh.hanging_faces().size())), 4);
    for (const HangingFace &hanging : mesh.hanging_faces())
    {
      Vec3 fine{0.1, 0.35, mesh.dim() == 3 ? 0.8 : 0}, coarse{};
      fine[hanging.face / 2] = hanging.face % 2;
      for (int a = 0; a < mesh.dim(); ++a)
        coarse[a] = hanging.start[a] + hanging.slope[a] * fine[hanging.along[a]];
      EXPECT_LT(length(position(mesh, hanging.fine, fine) - position(mesh, hanging.coarse, coarse)), 1e-13);
      EXPECT_EQ(mesh.cell(hanging.fine).level, mesh.cell(hanging.coarse).level + 1);
    }
  }
}

TEST(ParallelMesh, TheLatticeHasOneNumberForEachPlace)
{
  for (const Dimension dimension : dimensions)
  {
    AdaptiveMesh mesh(boxes(dimension, 2, Sides::curved));
    refine(mesh);
    const Lattice lattice = mesh.lattice(3);
    EXPECT_EQ(lattice.offsets.back(), volume(cube(mesh.dim(), 4 * 3 + 1)));
    std::map<std::uint32_t, Vec3> places;
    std::size_t node = 0;
    double worst = 0;
    for (int cell = 0; cell < static_cast<int>(mesh.visible_cells().size()); ++cell)
      for (const Vec3 &place : mesh.shape(cell).positions(grid(mesh.dim(), lobatto_points(3))))
        worst = std::max(worst, length(places.emplace(lattice.nodes[node++], place).first->second - place));
    EXPECT_LT(worst, 1e-13);
  }
}

bool anywhere(int)
{
  return true;
}

TEST(ParallelLocation, ThePlacesOfAPointAverageToThatPoint)
{
  for (const Dimension dimension : dimensions)
  {
    AdaptiveMesh mesh(split_simplices(dimension, Sides::curved));
    refine(mesh, 0.5, 1);
    refine(mesh, 0.3, 2);
    std::vector<Vec3> points = mesh.coarse().vertices;
    std::mt19937 random(1);
    std::uniform_real_distribution<double> draw;
    for (int i = 0; i < 30; ++i)
      points.push_back({draw(random), draw(random), mesh.dim() == 3 ? draw(random) : 0});
    for (const Vec3 &point : points)
    {
      const Location location = locate(mesh, point, anywhere);
      EXPECT_TRUE(location.found());
      Vec3 sum{};
      for (const Location::Place &place : location.places)
        sum = sum + location.weight * position(mesh, place.cell, place.unit);
      for (int d = 0; d < 3; ++d)
        EXPECT_NEAR(ranks::sum(sum[d]), point[d], 1e-9);
    }
    EXPECT_FALSE(locate(mesh, {1.001, 0.5, 0}, anywhere).found());
  }
}

TEST(ParallelLocation, OnASurfaceTheLaterRegionWinsOverTheEarlierAndTheAir)
{
  CoarseMesh coarse = boxes(Dimension::planar, 2, Sides::straight);
  coarse.cells[0].region = 1;
  coarse.cells[2].region = coarse.cells[3].region = air_region;
  const AdaptiveMesh mesh(coarse);
  EXPECT_EQ(locate(mesh, {0.5, 0.2, 0}, anywhere).region, 1);
  EXPECT_EQ(locate(mesh, {0.5, 0.2, 0}, [](int region) { return region == 0; }).region, 0);
  EXPECT_EQ(locate(mesh, {0.7, 0.5 + 1e-6, 0}, anywhere).region, 0);
  EXPECT_EQ(locate(mesh, {0.7, 0.51, 0}, anywhere).region, air_region);
  EXPECT_FALSE(locate(mesh, {0.7, 0.51, 0}, [](int region) { return region != air_region; }).found());
}
} // namespace
} // namespace eddyheat

#include <eddyheat/output/pictures/cut.h>
#include <eddyheat/output/pictures/welding.h>

#include <output/block_snapshot.h>

#include <gmock/gmock.h>

#include <random>

namespace eddyheat
{
class ParallelCut : public testing::Test
{
protected:
  ParallelCut()
  {
    problem.dimension = Dimension::three_d;
    problem.regions.emplace_back().name = "block";
    problem.heat.emplace().regions = {0};
    for (const ShownField &field : shown_fields())
      if (field.name == std::string("temperature"))
        fields.push_back(field);
  }

  static double area(const Cut &cut)
  {
    double sum = 0;
    for (const auto &[a, b, c] : cut.triangles)
    {
      const auto side = [&, from = a](int to, int d) { return cut.points[to][d] - cut.points[from][d]; };
      sum += std::abs(side(b, 0) * side(c, 1) - side(b, 1) * side(c, 0)) / 2;
    }
    return ranks::sum(sum);
  }

  static double edge_length(const Cut &cut)
  {
    double sum = 0;
    for (const auto &[a, b] : cut.edges)
      sum += std::hypot(cut.points[a][0] - cut.points[b][0], cut.points[a][1] - cut.points[b][1]);
    return ranks::sum(sum);
  }

  Case problem;
  std::vector<ShownField> fields;
};

TEST_F(ParallelCut, APlaneMeshKeepsItsAreaAndShowsCellsButNoSubdivisions)
{
  for (const int subdivisions : {1, 2, 3})
  {
    const Cut cut = welded(gathered(whole_plane(Block{2, 4, 3}.snapshot(), fields, subdivisions)));
    EXPECT_NEAR(area(cut), 1, 1e-12);
    EXPECT_NEAR(edge_length(cut), 2 * 5, 1e-12);
    EXPECT_EQ(ranks::sum(1.0 * cut.points.size()), std::pow(4 * subdivisions + 1, 2));
  }
}

TEST_F(ParallelCut, TheLatticesOfOneCellShowAsThatCell)
{
  for (const int dim : {2, 3})
  {
    Snapshot snapshot = Block{dim, 2, 2}.snapshot();
    for (std::size_t first = 0; first < snapshot.samples.points.size(); first += dim == 3 ? 27 : 9)
    {
      unsigned char &faces = snapshot.inner_faces.emplace_back();
      for (int d = 0; d < dim; ++d)
        faces |= (snapshot.samples.points[first][d] > 0 ? 1 : 2) << 2 * d;
    }
    const Cut own = dim == 2 ? whole_plane(snapshot, fields, 2) : cut_through(snapshot, fields, {1, 0.3});
    EXPECT_NEAR(edge_length(welded(gathered(own))), 4, 1e-9);
  }
}

TEST_F(ParallelCut, APlaneAlongFacesShowsOneLayerOfCells)
{
  for (const double place : {0.0, 0.125, 0.5})
  {
    const Cut cut = gathered(cut_through(Block{3}.snapshot(), fields, {0, place}));
    EXPECT_NEAR(area(cut), 1, 1e-9) << place;
    EXPECT_NEAR(edge_length(welded(cut)), 2 * 5, 1e-9) << place;
  }
}

TEST_F(ParallelCut, AnyCutThroughALeaningPrismHasItsAreaAndALinearFieldsValues)
{
  std::mt19937 random(1);
  std::uniform_real_distribution<double> slope(-0.2, 0.2), height(0.41, 0.59);
  for (int trial = 0; trial < 20; ++trial)
  {
    const double a = slope(random), b = slope(random), c = slope(random), level = height(random);
    const Block block{3, 3, 1 + trial % 3, [](const Vec3 &p) { return 273.15 + 100 * p[0] - 50 * p[1] + 10 * p[2]; },
                      [&](const Vec3 &p) {
                        return Vec3{2 * p[0] + c * p[1], p[1], p[2] + a * p[0] + b * p[1]};
                      }};
    const Cut cut = welded(gathered(cut_through(block.snapshot(), fields, {2, level})));
    EXPECT_NEAR(area(cut), 2, 1e-5);
    for (std::size_t i = 0; i < cut.points.size(); ++i)
      EXPECT_NEAR(cut.values[i], 100 * cut.points[i][0] - 50 * cut.points[i][1] + 10 * level, 1e-3);
  }
}

TEST_F(ParallelCut, CoarseningKeepsTheAreaAndAThinSkin)
{
  const double depth = 1e-4;
  const Block block{2, 100, 1, [&](const Vec3 &p) { return 273.15 + 1000 * std::exp(-p[0] / depth); },
                    [](const Vec3 &p) {
                      return Vec3{std::pow(p[0], 8), p[1], 0};
                    }};
  const Cut cut = coarsened(welded(gathered(whole_plane(block.snapshot(), fields, 1))), 40);
  EXPECT_NEAR(area(cut), 1, 1e-9);
  EXPECT_LT(cut.points.size(), 42U * 42U);
  int in_skin = 0;
  for (std::size_t i = 0; i < cut.points.size(); ++i)
  {
    EXPECT_NEAR(cut.values[i], 1000 * std::exp(-cut.points[i][0] / depth), 100);
    in_skin += cut.points[i][1] == 0 && cut.points[i][0] < 2 * depth ? 1 : 0;
  }
  EXPECT_GE(ranks::sum(1.0 * in_skin), 3);
}

TEST_F(ParallelCut, CoarseningKeepsASmallPartInMuchAir)
{
  Snapshot snapshot = Block{2, 100, 1}.snapshot();
  Samples &samples = snapshot.samples;
  for (std::size_t i = 0; i < samples.points.size(); ++i)
    samples.region[i] = length(samples.points[i / 4 * 4] - Vec3{0.3, 0.6, 0}) < 0.045 ? 0 : -1;
  const Cut whole = welded(gathered(whole_plane(snapshot, fields, 1))), cut = coarsened(whole, 24);
  EXPECT_EQ(std::count(cut.regions.begin(), cut.regions.end(), 0),
            std::count(whole.regions.begin(), whole.regions.end(), 0));
  EXPECT_LE(cut.points.size(), whole.points.size() / 10);
}

TEST_F(ParallelCut, ThePlanesPassThroughTheMiddleAndTheHottestPoint)
{
  const Block block{3, 4, 2,
                    [](const Vec3 &p) {
                      return 900 - length(p - Vec3{2, 3, 1});
                    },
                    [](const Vec3 &p) {
                      return p + Vec3{1, 3, 0};
                    }};
  const std::vector<CutPlane> planes = cut_planes(problem, block.snapshot());
  ASSERT_EQ(planes.size(), 3U);
  EXPECT_THAT(planes[0], testing::FieldsAre(1, 3.5, "the middle of block"));
  EXPECT_THAT(planes[1], testing::FieldsAre(0, 1.5, "the middle of block"));
  EXPECT_THAT(planes[2], testing::FieldsAre(2, testing::DoubleNear(1, 0.01), "the hottest point"));
  EXPECT_NEAR(area(cut_through(block.snapshot(), fields, planes[2])), 1, 1e-9) << "it must not only touch the top";
}

TEST_F(ParallelCut, AnEvenTemperatureIsCutThroughTheMiddleOrAlongAMirror)
{
  problem.symmetry.planes[1] = Mirror::flux_normal;
  const std::vector<CutPlane> planes = cut_planes(problem, Block{3}.snapshot());
  ASSERT_EQ(planes.size(), 3U);
  EXPECT_EQ(planes[0].place, 0);
  EXPECT_EQ(planes[2].place, 0.5);
}
} // namespace eddyheat

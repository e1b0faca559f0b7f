#include <eddyheat/output/snapshots.h>
#include <eddyheat/output/vtu.h>

#include <output/example_snapshot.h>
#include <output/scratch_folder.h>

#include <boost/archive/iterators/binary_from_base64.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <gmock/gmock.h>
#include <zlib.h>

namespace eddyheat
{
using testing::ElementsAre;
using testing::HasSubstr;

namespace
{
/// The numbers of the first DataArray that ends after `mark`: a header of 24 characters, then zlib, both in base 64.
std::vector<float> array_after(const std::string &vtu, const std::string &mark)
{
  namespace iterators = boost::archive::iterators;
  using Decoder = iterators::transform_width<iterators::binary_from_base64<const char *>, 8, 6>;
  const std::size_t first = vtu.find('\n', vtu.find("format=\"binary\"", vtu.find(mark))) + 1 + 24;
  const std::string encoded = vtu.substr(first, vtu.find_first_of("=\n", first) - first) + "AAAA";
  const std::vector<Bytef> packed(Decoder(encoded.data()), Decoder(encoded.data() + encoded.size() / 4 * 4));
  std::vector<float> numbers(1000);
  uLongf size = numbers.size() * sizeof(float);
  EXPECT_EQ(uncompress(reinterpret_cast<Bytef *>(numbers.data()), &size, packed.data(), packed.size()), Z_OK);
  numbers.resize(size / sizeof(float));
  return numbers;
}

std::vector<float> vector_at(const std::string &vtu, const std::string &mark, int point)
{
  const std::vector<float> numbers = array_after(vtu, mark);
  return {numbers.at(3 * point), numbers.at(3 * point + 1), numbers.at(3 * point + 2)};
}
} // namespace

TEST(Vtu, EachCellBecomesALatticeOfSmallOnes)
{
  EXPECT_THAT(vtu_text(Dimension::planar, example_snapshot(2)), HasSubstr(R"(Points="18" NumberOfCells="8")"));
  const std::string vtu = vtu_text(Dimension::three_d, example_snapshot(3));
  EXPECT_THAT(vtu, HasSubstr(R"(Points="54" NumberOfCells="16")"));
  EXPECT_THAT(vector_at(vtu, "<Points>", 27 + 1 + 2 * 3), ElementsAre(1.5, 1, 0));
}

TEST(Vtu, CurvedCellsKeepTheirInnerPoints)
{
  Snapshot snapshot = example_snapshot(2);
  snapshot.samples.points[1] = {0.5, -0.125, 0};
  EXPECT_THAT(vector_at(vtu_text(Dimension::planar, snapshot), "<Points>", 1), ElementsAre(0.5, -0.125, 0));
}

TEST(Vtu, TemperaturesAreCelsiusAndNaNWhereNothingIsHeated)
{
  const std::vector<float> values = array_after(vtu_text(Dimension::planar, example_snapshot(2)), "temperature_C");
  EXPECT_FLOAT_EQ(values.at(2), 101);
  EXPECT_TRUE(std::isnan(values.at(9)));
}

TEST(Vtu, PhasorsHaveTheirPartsAndTheirPeak)
{
  const std::string vtu = vtu_text(Dimension::planar, example_snapshot(2));
  EXPECT_THAT(vector_at(vtu, "B_re_T", 0), ElementsAre(1, 2, 0));
  EXPECT_THAT(vector_at(vtu, "B_im_T", 0), ElementsAre(2, 4, 0));
  EXPECT_THAT(vector_at(vtu, "J_im_A_per_m2", 0), ElementsAre(0, 0, -4));
  EXPECT_FLOAT_EQ(array_after(vtu, "B_peak_T").at(0), 5);
}

// Seen from +z it runs anticlockwise, so to the right of an upright axis it runs away from the viewer.
TEST(Vtu, APositiveCurrentRoundTheAxisPointsIntoTheScreen)
{
  const std::string vtu = vtu_text(Dimension::axisymmetric, example_snapshot(2));
  EXPECT_THAT(vector_at(vtu, "J_re_A_per_m2", 0), ElementsAre(0, 0, -3));
  EXPECT_THAT(vector_at(vtu, "B_re_T", 0), ElementsAre(1, 2, 0));
}

TEST(ParallelSnapshots, OnlyRanksWithCellsWriteAPiece)
{
  const ScratchFolder scratch;
  const bool idle = ranks::count() > 1 && ranks::mine() == 0;
  const Snapshot mine = idle ? Snapshot() : example_snapshot(2, 2 * ranks::mine());
  const std::filesystem::path whole = write_mesh(scratch.path, Dimension::planar, mine);
  std::set<std::string> expected{ranks::count() == 1 ? "mesh.vtu" : "mesh.pvtu"};
  for (int rank = 1; rank < ranks::count(); ++rank)
  {
    const std::string piece = "mesh." + std::to_string(rank) + ".vtu";
    expected.insert(piece);
    EXPECT_THAT(scratch.read(whole), HasSubstr(piece));
    EXPECT_THAT(vector_at(scratch.read(piece), "<Points>", 0), ElementsAre(2 * rank, 0, 0));
  }
  EXPECT_EQ(scratch.files(), expected);
  EXPECT_THAT(scratch.read(whole), HasSubstr("temperature_C"));
  EXPECT_THAT(scratch.read(whole), testing::Not(HasSubstr("mesh.0.vtu")));
}
} // namespace eddyheat

#include <eddyheat/base/archive.h>

#include <output/scratch_folder.h>

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <cmath>

namespace eddyheat
{
namespace
{
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(ByteArchive, ItsBytesAreThoseOfTheFormat)
{
  int whole = 258;
  double real = -2;
  std::optional<std::string> text = "ab";
  ByteArchive ar;
  ar(whole, real, text);
  EXPECT_EQ(ar.bytes(), std::string("\2\1\0\0"
                                    "\0\0\0\0\0\0\0\xC0"
                                    "\1"
                                    "\2\0\0\0\0\0\0\0"
                                    "ab",
                                    23));
}

TEST(ByteArchive, ItReadsBackWhatItWroteAndNoPartOfIt)
{
  using Values = std::vector<std::pair<std::string, std::vector<double>>>;
  EXPECT_TRUE(rc::check(
      [](Values values)
      {
        ByteArchive written;
        written(values);
        Values again;
        ByteArchive read(written.bytes());
        read(again);
        RC_ASSERT(again == values);
        RC_ASSERT(read.is_at_end());
        const std::string part = written.bytes().substr(0, *rc::gen::inRange<std::size_t>(0, written.bytes().size()));
        RC_ASSERT_THROWS_AS(ByteArchive{part}(again), RunError);
      }));
}

class ParallelArchive : public testing::Test
{
protected:
  /// Rank r has r + 1 records.
  ParallelArchive()
  {
    Archive archive([&](const std::string &piece) { bytes += piece; });
    double limit = HUGE_VAL;
    archive.serialize_values("limit", limit);
    std::vector<Archive::Key> keys;
    for (int i = 0; i <= ranks::mine(); ++i)
      keys.push_back({ranks::mine(), i});
    archive.save_records("sums", keys,
                         [&](std::size_t i, ByteArchive &ar)
                         {
                           int sum = keys[i][0] + keys[i][1];
                           ar(sum);
                         });
    archive.close();
    bytes.resize(static_cast<std::size_t>(ranks::max(static_cast<double>(bytes.size()))));
  }

  Archive opened(const std::string &contents) const
  {
    scratch.write("file", contents);
    return Archive(scratch.path / "file");
  }

  ScratchFolder scratch;
  std::string bytes; ///< true on the first rank
};

TEST_F(ParallelArchive, EachRankSeesTheRecordsOfAll)
{
  Archive archive = opened(bytes);
  int seen = 0;
  archive.visit_records("sums",
                        [&](const Archive::Key &key, ByteArchive &ar)
                        {
                          int sum = 0;
                          ar(sum);
                          seen += sum == key[0] + key[1] ? 1 : 0;
                          return true;
                        });
  EXPECT_EQ(seen, ranks::count() * (ranks::count() + 1) / 2);
  double limit = 0;
  archive.serialize_values("limit", limit);
  EXPECT_EQ(limit, HUGE_VAL);
  float narrower = 0;
  EXPECT_THAT([&] { archive.serialize_values("limit", narrower); }, ThrowsMessage<InputError>(HasSubstr("too long")));
  EXPECT_THAT([&] { archive.serialize_values("other", limit); }, ThrowsMessage<InputError>(HasSubstr("missing")));
}

TEST_F(ParallelArchive, AnyCutOrChangedByteIsRefused)
{
  for (std::size_t at = 0; at < bytes.size(); at += ranks::count())
  {
    EXPECT_THROW(opened(bytes.substr(0, at)), InputError) << at;
    std::string changed = bytes;
    changed[at] ^= 0x40;
    EXPECT_THROW(opened(changed), InputError) << at;
  }
}

TEST_F(ParallelArchive, ALaterFormatIsRefusedByName)
{
  EXPECT_THAT([&] { opened("eddyheat checkpoint, format 999\n"); },
              ThrowsMessage<InputError>(HasSubstr("format 999 of a later eddyheat")));
}
} // namespace
} // namespace eddyheat

#include <eddyheat/base/errors.h>
#include <eddyheat/base/parallel/ranks.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
TEST(ParallelRanks, ReductionsSeeEveryRank)
{
  const double n = ranks::count(), own = ranks::mine() + 1, sum = n * (n + 1) / 2;
  EXPECT_EQ(ranks::sum(own), sum);
  EXPECT_EQ(ranks::sum(Complex(own, -1)), Complex(sum, -n));
  EXPECT_EQ(ranks::max(own), n);
  EXPECT_EQ(ranks::min(own), 1);
  EXPECT_TRUE(ranks::any(own == n));
  EXPECT_FALSE(ranks::any(own > n));

  std::vector<double> sums{own, 1}, maxima{own, -own};
  ranks::sum(sums);
  ranks::max(maxima);
  EXPECT_EQ(sums, (std::vector<double>{sum, n}));
  EXPECT_EQ(maxima, (std::vector<double>{n, -1}));
}

TEST(ParallelRanks, SharesFollowEachOther)
{
  std::vector<long> expected;
  for (long rank = 0; rank <= ranks::count(); ++rank)
    expected.push_back(rank * (rank + 1) / 2);
  EXPECT_EQ(ranks::offsets(ranks::mine() + 1), expected);
}

TEST(ParallelRanks, AnExchangeDeliversMessagesOfAnyLength)
{
  const auto message = [](int from, int to) { return std::vector<int>((2 * from + to + 1) % 3, 10 * from + to); };
  std::vector<std::vector<int>> sent, expected;
  for (int other = 0; other < ranks::count(); ++other)
  {
    sent.push_back(message(ranks::mine(), other));
    expected.push_back(message(other, ranks::mine()));
  }
  EXPECT_EQ(ranks::exchange(sent), expected);
}

TEST(ParallelRanks, GatherGivesEachRankTheItemsOfAll)
{
  std::vector<std::vector<int>> expected;
  for (int rank = 0; rank < ranks::count(); ++rank)
    expected.emplace_back(rank + 1, 7 * rank);
  EXPECT_EQ(ranks::gather(expected[ranks::mine()]), expected);
}

TEST(ParallelRanks, AnErrorOnOneRankIsThrownOnAll)
{
  std::string caught;
  try
  {
    ranks::collectively(
        []
        {
          if (ranks::mine() == ranks::count() - 1)
            throw RunError("on the last rank");
        });
  }
  catch (const RunError &error)
  {
    caught = error.what();
  }
  EXPECT_EQ(caught, "on the last rank");
}
} // namespace
} // namespace eddyheat

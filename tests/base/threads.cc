#include <eddyheat/base/parallel/threads.h>
#include <eddyheat/base/stopwatch.h>

#include <gtest/gtest.h>

#include <stdexcept>
#include <thread>

namespace eddyheat
{
namespace
{
TEST(Threads, PiecesCoverEachEntryOnceAndScratchIsEachOnesOwn)
{
  const threads::Scratch<std::vector<std::size_t>> scratch(std::vector<std::size_t>(1));
  for (const std::size_t n : {0, 1, 7, 8, 1000})
  {
    std::vector<int> visits(n);
    threads::in_pieces(n, 7,
                       [&](std::size_t first, std::size_t end)
                       {
                         (*scratch)[0] = first;
                         std::this_thread::yield();
                         for (std::size_t i = (*scratch)[0]; i < end; ++i)
                           ++visits[i];
                       });
    EXPECT_EQ(visits, std::vector<int>(n, 1));
  }
}

TEST(Threads, AnExceptionReachesTheCaller)
{
  const auto work = [](int i)
  {
    if (i == 77)
      throw std::domain_error("77");
  };
  EXPECT_THROW(threads::for_each(100, work), std::domain_error);
}

TEST(Stopwatch, AnEstimateKeepsItsSolvesButNotTheirPreconditioner)
{
  const auto before = Stopwatch::seconds();
  {
    const Stopwatch outer(Activity::estimate), inner(Activity::field);
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    const Stopwatch innermost(Activity::preconditioner);
    std::this_thread::sleep_for(std::chrono::milliseconds(3));
  }
  const auto gain = [&](Activity activity)
  { return Stopwatch::seconds()[static_cast<int>(activity)] - before[static_cast<int>(activity)]; };
  EXPECT_GE(gain(Activity::estimate), 0.002);
  EXPECT_GE(gain(Activity::preconditioner), 0.003);
  EXPECT_EQ(gain(Activity::field), 0);
}
} // namespace
} // namespace eddyheat

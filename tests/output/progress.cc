#include <eddyheat/output/terminal/progress.h>

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace eddyheat
{
TEST(RemainingTime, ItTakesThePaceOfTheLastHalfAndForgetsASlowStart)
{
  RemainingTime forecast;
  forecast.add(0, 5);
  EXPECT_FALSE(forecast.seconds_left(100));
  forecast.add(0.01, 10);
  EXPECT_FALSE(forecast.seconds_left(100));
  for (int step = 1; step <= 20; ++step)
    forecast.add(step, 10 + 3 * step);
  EXPECT_NEAR(forecast.seconds_left(100).value(), 80 * 3, 1e-9);
  forecast.add(0, 71);
  forecast.add(10, 72);
  EXPECT_NEAR(forecast.seconds_left(100).value(), 9, 1e-9);
}

TEST(ProgressBar, ItReadsAsAPersonWouldSayIt)
{
  EXPECT_EQ(progress_bar(30, 60, "about " + clock_time(725), 65),
            "[#####.....]  50 %  30 s of 60 s, about 12 min left");
  EXPECT_EQ(clock_time(45.2), "45 s");
  EXPECT_EQ(clock_time(3599), "1 h 00 min");
  EXPECT_EQ(clock_time(7500), "2 h 05 min");
}

TEST(ProgressBar, ItNeverWraps)
{
  EXPECT_TRUE(rc::check(
      []
      {
        const int columns = *rc::gen::inRange(1, 200), thousandths = *rc::gen::inRange(0, 1001);
        RC_ASSERT(
            static_cast<int>(progress_bar(thousandths * 1.23456e-3, 1.23456, "at most 10 h 05 min", columns).size()) <
            columns);
      }));
}
} // namespace eddyheat

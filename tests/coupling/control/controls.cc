#include <coupling/outcome.h>

#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/coupling/adaptivity/marking.h>
#include <eddyheat/coupling/time/step_control.h>
#include <eddyheat/coupling/time/time_loop.h>
#include <eddyheat/input/limits.h>
#include <heat/benchmarks.h>

#include <gmock/gmock.h>
#include <rapidcheck.h>

namespace eddyheat
{
namespace
{
using namespace heat_benchmarks;

/// Deals the indicators out to the ranks, and gives a letter for each one's mark: refine, keep or coarsen.
std::string marks_of(const std::vector<double> &indicators, double refined_share, double coarsened_sum)
{
  std::vector<double> own, letters(indicators.size());
  for (std::size_t i = ranks::mine(); i < indicators.size(); i += ranks::count())
    own.push_back(indicators[i]);
  std::size_t i = ranks::mine();
  for (const Mark one : mark(own, refined_share, coarsened_sum))
  {
    letters[i] = one == Mark::refine ? 'r' : one == Mark::keep ? 'k' : 'c';
    i += ranks::count();
  }
  ranks::sum(letters);
  return {letters.begin(), letters.end()};
}

TEST(ParallelMarking, TheFewestCellsAreRefinedAndTheMostCoarsened)
{
  const std::vector<double> indicators{1, 16, 4, 0, 8, 2};
  EXPECT_EQ(marks_of(indicators, 0.5, 0), "krkkkk");
  EXPECT_EQ(marks_of(indicators, 0.6, 3.5), "crkcrc");
  EXPECT_EQ(marks_of(indicators, 0, 2), "ckkckk");
  EXPECT_EQ(marks_of({5}, 0.5, 0), "r");
  EXPECT_EQ(marks_of({0, 0}, 0.5, 0), "kk");
}

TEST(ParallelMarking, RoundOffDoesNotDecideBetweenMirrorImages)
{
  EXPECT_EQ(marks_of({1, 1 - 1e-9, 0.25 + 1e-9, 0.25 - 1e-9}, 0.1, 0.3), "rrkk");
}

TEST(Marking, TheRefinedCellsAreTheWorstAndHoldTheirShare)
{
  EXPECT_TRUE(rc::check(
      []
      {
        std::vector<double> indicators;
        for (const int exponent : *rc::gen::nonEmpty(rc::gen::container<std::vector<int>>(rc::gen::inRange(0, 200))))
          indicators.push_back(std::pow(0.9, exponent));
        std::sort(indicators.begin(), indicators.end());
        const double share = *rc::gen::resize(100, rc::gen::inRange(1, 100)) / 100.0, budget = 0.5;
        const std::string marks = marks_of(indicators, share, budget);
        std::map<char, double> sums;
        for (std::size_t i = 0; i < marks.size(); ++i)
          sums[marks[i]] += indicators[i];
        RC_ASSERT(std::is_sorted(marks.begin(), marks.end()));
        RC_ASSERT(sums['r'] >= (share - 1e-12) * (sums['r'] + sums['k'] + sums['c']));
        RC_ASSERT(sums['c'] < budget);
      }));
}

TEST(StagnationCheck, RefinementGoesOnThroughARiseAndStopsWhenItStalls)
{
  StagnationCheck stagnation;
  for (const double error : {10.0, 20.0, 30.0, 5.0, 4.9, 4.8})
    EXPECT_TRUE(stagnation.continues(error, 3));
  EXPECT_FALSE(stagnation.continues(4.7, 3));
}

struct Walk
{
  std::vector<double> times;
  double worst_at_check = 0;
  int refusals = 0;
};

/// Steps to the end with a tolerance of 1 K, where a step's error is `factor` times the cube of its length.
Walk walk(const Entries &settings, double factor)
{
  const Case problem = case_of(with(bar(), settings));
  StepControl control(problem, 1);
  Walk result;
  for (double time = 0; time < problem.time.end && result.times.size() + result.refusals < 10000;)
  {
    const double end = control.next(time), error = factor * std::pow(end - time, 3);
    if (!control.accepts(time, end, error))
    {
      ++result.refusals;
      continue;
    }
    control.advance(time, end, error);
    if (control.is_checked(end))
      result.worst_at_check = std::max(result.worst_at_check, error);
    result.times.push_back(time = end);
  }
  return result;
}

TEST(StepControl, StepsAreNearlyAsLongAsTheToleranceAllows)
{
  // Steps of 0.1 s have an error of just 1 K.
  const Walk steps = walk({}, 1e3);
  EXPECT_EQ(steps.times.back(), 10);
  EXPECT_LE(steps.times.size(), 125);
  EXPECT_LE(steps.worst_at_check, 1);
  EXPECT_LE(steps.refusals, 2);
}

TEST(StepControl, StepsEndOnReportTimesAndOnTheRowsOfATable)
{
  const Walk steps =
      walk({"Time/Report at=0.3 s, 7 s", "Surface all/Temperature=table 2.2 s: 300 K; 2.21 s: 400 K"}, 0);
  EXPECT_THAT(steps.times, testing::IsSupersetOf({0.3, 2.2, 2.21, 7.0, 10.0}));
  EXPECT_TRUE(std::is_sorted(steps.times.begin(), steps.times.end()));
}

TEST(StepControl, AFixedStepStandsWhateverItsErrorAndLeavesNoSliver)
{
  EXPECT_THAT(walk({"Time/Step=3 s", "Time/Report at=4 s"}, 1e9).times, testing::ElementsAre(3, 4, 6, 9, 10));
  EXPECT_EQ(walk({"Time/Step=0.1 s", "Time/Report at=0.3 s, 0.7 s"}, 1e9).times.size(), 100);
}

TEST(StepControl, AStepThatKeepsFailingEndsTheRunWithItsCause)
{
  const Case problem = case_of(bar());
  StepControl control(problem, 1);
  const auto keep_failing = [&]
  {
    for (int attempt = 0; attempt < 50; ++attempt)
      control.shorten_after_failure(1, control.next(1), "the cause");
  };
  EXPECT_THAT(keep_failing, testing::ThrowsMessage<RunError>(testing::HasSubstr("the cause")));
  EXPECT_THROW(walk({}, HUGE_VAL), RunError);
}

TEST(TimeLoop, ARunEndsAtTheLimitOfItsSteps)
{
  const Case problem = case_of(bar());
  require_steps_left(problem, limits::steps - 1, 0.5);
  EXPECT_THAT([&] { require_steps_left(problem, limits::steps, 0.5); },
              testing::ThrowsMessage<RunError>(testing::HasSubstr("at 0.5 s the run has taken 1000000 steps")));
}
} // namespace
} // namespace eddyheat

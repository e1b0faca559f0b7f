#include <eddyheat/command/goal_seek/secant_search.h>

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cmath>
#include <set>

namespace eddyheat::design
{
namespace
{
using Verdict = SecantSearch::Verdict;
using Function = std::function<double(double)>; ///< not a number where the trial fails

SecantSearch::Settings wanted(double goal, double start, std::optional<double> end = {})
{
  SecantSearch::Settings settings;
  settings.goal = goal;
  settings.start = start;
  settings.end = end;
  return settings;
}

SecantSearch searched(const SecantSearch::Settings &settings, const Function &f, double tolerance)
{
  SecantSearch search(settings);
  std::set<double> tried;
  while (search.verdict() == Verdict::searching)
  {
    const double x = search.next(), y = f(x);
    EXPECT_TRUE(tried.insert(x).second) << x << " is tried twice";
    EXPECT_TRUE(!settings.end || (x - settings.start) * (x - *settings.end) <= 0) << x << " is outside the bracket";
    search.add({x, std::isnan(y) ? std::nullopt : std::optional(y), tolerance});
  }
  return search;
}

/// Not a number unless the goal was met.
double root(const SecantSearch &search)
{
  return search.verdict() == Verdict::found ? search.trials()[search.nearest().value()].x : NAN;
}

double between(double low, double high)
{
  return low + (high - low) * *rc::gen::resize(100, rc::gen::inRange(0, 1001)) / 1000;
}

TEST(GoalSearch, TheExpectedPowerLawTakesTwoTrialsAndGivesItsSlope)
{
  SecantSearch::Settings settings = wanted(900, 1000);
  settings.baseline = 20;
  settings.exponent = 2;
  const SecantSearch search = searched(
      settings, [](double x) { return 20 + 2.2e-4 * x * x; }, 0.1);
  EXPECT_NEAR(root(search), 2000, 0.01);
  EXPECT_EQ(search.trials().size(), 2U);
  EXPECT_NEAR(search.slope(0.1).value(), 2 * 2.2e-4 * 2000, 1e-5);
}

RC_GTEST_PROP(GoalSearch, AnyPowerLawTakesAFewTrials, ())
{
  const double exponent = between(0.3, 3) * (*rc::gen::arbitrary<bool>() ? 1 : -1);
  const double start = std::pow(10, between(-4, 5)), answer = start * std::pow(4, between(-1, 1));
  const SecantSearch search = searched(
      wanted(7, start), [&](double x) { return 7 * std::pow(x / answer, exponent); }, 7e-4);
  RC_ASSERT(std::abs(root(search) / answer - 1) < 1.01e-4 / std::abs(exponent));
  RC_ASSERT(search.trials().size() <= 3U);
}

// A heating curve that bends at a Curie point, with the noise of changing meshes.
RC_GTEST_PROP(GoalSearch, AKinkAndNoiseDoNotKeepItFromTheGoal, ())
{
  const double knee = between(0.5, 2), flattening = between(0.05, 1), goal = between(100, 1300),
               start = between(0.2, 5);
  const auto exact = [&](double x)
  {
    const double rise = 750 * x * x / (knee * knee);
    return 20 + (rise < 750 ? rise : 750 + flattening * (rise - 750));
  };
  SecantSearch::Settings settings = *rc::gen::arbitrary<bool>() ? wanted(goal, start) : wanted(goal, 0.1, 10);
  settings.baseline = 20;
  settings.exponent = 2;
  const SecantSearch search = searched(
      settings, [&](double x) { return exact(x) + 0.3 * std::sin(1e5 * x); }, 0.5);
  RC_ASSERT(std::abs(exact(root(search)) - goal) <= 0.8);
  RC_ASSERT(search.trials().size() <= 16U);
}

TEST(GoalSearch, ItPassesThroughZeroOnlyIfItMay)
{
  const auto line = [](double x) { return 10 + x; };
  for (const double start : {0.0, 5.0})
  {
    SecantSearch::Settings settings = wanted(7, start);
    EXPECT_EQ(searched(settings, line, 1e-3).verdict(), Verdict::out_of_reach);
    settings.any_sign = true;
    EXPECT_NEAR(root(searched(settings, line, 1e-3)), -3, 1e-3);
  }
  EXPECT_NEAR(root(searched(
                  wanted(0, -4, 9), [](double x) { return std::sinh(x - 1); }, 1e-4)),
              1, 1e-4);
}

TEST(GoalSearch, ItLeavesAPlateauAndClimbsAPeak)
{
  EXPECT_NEAR(root(searched(
                  wanted(0.5, 1), [](double x) { return std::clamp(x - 3, 0.0, 1.0); }, 1e-3)),
              3.5, 1e-3);
  const auto peak = [](double x) { return 1 / (1 + 9 * std::pow(x / 3 - 3 / x, 2)); };
  EXPECT_NEAR(peak(root(searched(wanted(0.9, 1), peak, 1e-3))), 0.9, 1e-3);
  EXPECT_NEAR(peak(root(searched(wanted(0.9, 1, 20), peak, 1e-3))), 0.9, 1e-3);
  EXPECT_EQ(searched(wanted(1.1, 1), peak, 1e-3).verdict(), Verdict::out_of_reach);
}

// As when a centred coil is moved along a billet: the heating first rises a little, and then falls away.
TEST(GoalSearch, ItLooksBeyondADipAtItsStart)
{
  SecantSearch::Settings settings = wanted(300, 0);
  settings.any_sign = true;
  const auto heating = [](double x) { return (372 + 0.8 * x * x) * std::exp(-x * x / 500); };
  EXPECT_NEAR(heating(root(searched(settings, heating, 0.3))), 300, 0.3);
}

TEST(GoalSearch, ItGetsRoundTrialsThatFail)
{
  const auto failing = [](double from, double to)
  { return [=](double x) { return x >= from && x <= to ? NAN : std::exp(x); }; };
  const double goal = std::exp(2);
  EXPECT_NEAR(root(searched(wanted(goal, 1), failing(2.1, 1e9), 1e-3)), 2, 2e-4);
  EXPECT_NEAR(root(searched(wanted(goal, 1), failing(0.9, 1.1), 1e-3)), 2, 2e-4);
  EXPECT_NEAR(root(searched(wanted(goal, 1), failing(1.15, 1.25), 1e-3)), 2, 2e-4);
  EXPECT_NEAR(root(searched(wanted(goal, 1, 9), failing(2.5, 9), 1e-3)), 2, 2e-4);
  EXPECT_NEAR(root(searched(wanted(goal, 1, 9), failing(1.1, 1.9), 1e-3)), 2, 2e-4);
  EXPECT_EQ(searched(wanted(goal, 1), failing(1.5, 1e9), 1e-3).verdict(), Verdict::failing);
  EXPECT_EQ(searched(wanted(goal, 1, 9), failing(1.9, 2.1), 1e-3).verdict(), Verdict::failing);
  EXPECT_EQ(searched(wanted(goal, 1), failing(0, 1e9), 1e-3).verdict(), Verdict::failing);
}

TEST(GoalSearch, ItTellsWhyAGoalIsNotMet)
{
  EXPECT_EQ(searched(
                wanted(2, 1), [](double) { return 1; }, 1e-3)
                .verdict(),
            Verdict::flat);
  EXPECT_EQ(searched(
                wanted(2, 1), [](double x) { return x / (1 + x); }, 1e-3)
                .verdict(),
            Verdict::out_of_reach);
  EXPECT_EQ(searched(
                wanted(100, 1, 3), [](double x) { return x * x; }, 1e-3)
                .verdict(),
            Verdict::not_bracketed);

  const SecantSearch jump = searched(
      wanted(4, 1), [](double x) { return x < 2.5 ? x : x + 3; }, 1e-3);
  EXPECT_EQ(jump.verdict(), Verdict::jumped_over);
  EXPECT_NEAR(jump.bracket().value().first.x, 2.5, 1e-3);
  EXPECT_LE(jump.trials().size(), 22U);
  EXPECT_NEAR(root(searched(
                  wanted(0.3, 1, 4), [](double x) { return std::tanh(1e3 * (x - 2.5)); }, 1e-4)),
              2.5 + 1e-3 * std::atanh(0.3), 2e-7);
}

TEST(GoalSearch, ACountStaysWhole)
{
  const auto square = [](double x) { return x == std::round(x) ? x * x : NAN; };
  SecantSearch::Settings settings = wanted(49, 2);
  settings.whole = true;
  EXPECT_EQ(root(searched(settings, square, 0.1)), 7);
  settings.goal = 50;
  const SecantSearch search = searched(settings, square, 0.1);
  EXPECT_EQ(search.verdict(), Verdict::jumped_over);
  EXPECT_EQ(std::pair(search.bracket()->first.x, search.bracket()->second.x), std::pair(7.0, 8.0));
}

RC_GTEST_PROP(GoalSearch, ItEndsOnAnyAnswersAndFindsOnlyWhatMeetsTheGoal, ())
{
  SecantSearch::Settings settings =
      wanted(*rc::gen::element(0.0, 1.0, -1e300), *rc::gen::element(0.0, -3.0, 1.0, 1e300),
             *rc::gen::element<std::optional<double>>(std::nullopt, 8.0, -1e300));
  settings.whole = *rc::gen::arbitrary<bool>();
  settings.any_sign = *rc::gen::arbitrary<bool>();
  settings.exponent = *rc::gen::element(0.0, 2.0);
  const auto erratic = [](double x)
  {
    RC_ASSERT(std::isfinite(x));
    return *rc::gen::element<double>(NAN, 0, 1, 2, 2, -5, 1e300, between(-3, 3));
  };
  const SecantSearch search = searched(settings, erratic, 1e-3);
  RC_ASSERT(search.trials().size() <= SecantSearch::most_trials);
  if (search.verdict() == Verdict::found)
    RC_ASSERT(std::abs(search.trials()[*search.nearest()].y.value() - settings.goal) <= 1e-3);
  if (search.verdict() == Verdict::jumped_over)
    RC_ASSERT(search.bracket().has_value());
}
} // namespace
} // namespace eddyheat::design

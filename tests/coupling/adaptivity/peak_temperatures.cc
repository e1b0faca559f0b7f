#include <coupling/outcome.h>
#include <coupling/radial_rod.h>

#include <heat/benchmarks.h>

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <eddyheat/coupling/time/peak_tracker.h>

namespace eddyheat
{
namespace
{
using namespace heat_benchmarks;

double highest(const Outcome &outcome, const std::string &name)
{
  double most = 0;
  for (const auto &[time, figures] : outcome.steps)
    most = std::max(most, figures.at(name));
  return most;
}

TEST(ParallelPeakTemperatures, TheToleranceHoldsWhereTheDriveGoesOffLongBeforeTheEnd)
{
  constexpr radial_rod::Rod rod{4000, 3000};
  const radial_rod::Solution exact = solve(rod, 1);
  const Outcome outcome(
      with(rod.entries(), {"Coil coil/Current=table 0 s: 4000 A peak; 1 s: 4000 A peak; 1 s: 0 A peak",
                           "Time/End=1000 s", "Heat/Tolerance=0.2 K"}));
  ASSERT_EQ(outcome.failure, "");
  const Outcome::Figures &at_switch_off = outcome.steps.at(1);
  EXPECT_NEAR(at_switch_off.at("skin.temperature"), exact.skin, 0.2);
  EXPECT_NEAR(at_switch_off.at("part.temperature_max"), exact.maximum, 0.2);
  EXPECT_LE(at_switch_off.at("run.estimated_temperature_error"), 0.2);
}

TEST(ParallelPeakTemperatures, TheToleranceHoldsForAPeakBetweenReportTimes)
{
  const Outcome outcome(with(shocked_bar(), {"Surface hot/Temperature=formula if(t < 1, 773.15, 273.15)",
                                             "Time/End=3000 s", "Heat/Tolerance=0.3 K"}));
  ASSERT_EQ(outcome.failure, "");
  double exact = 0;
  for (int ms = 1; ms < 1000; ++ms)
    exact = std::max(exact, zero_celsius + shocked_bar_temperature(0.004, 1 + 1e-3 * ms) -
                                shocked_bar_temperature(0.004, 1e-3 * ms));
  EXPECT_NEAR(highest(outcome, "inside.temperature"), exact, 0.3);
}

TEST(ParallelPeakTemperatures, ABarThatOnlyCoolsIsNowhereHotterThanAtItsStart)
{
  const Outcome outcome(
      with(bar(), {"Material metal/Composition=C 0.38, Mn 0.81, Si 0.28, Cr 0.98, Mo 0.22",
                   "Heat/Initial phase=austenite", "Material metal/Grain size=8", "Heat/Initial temperature=850 C",
                   "Surface jet/Side=x min", "Surface jet/Convection=12000", "Surface jet/Ambient temperature=20 C",
                   "Probe inside/Point=0.001, 0.005", "Time/End=5 s"}));
  ASSERT_EQ(outcome.failure, "");
  for (const char *name : {"part.temperature_max", "inside.temperature", "inside.temperature_peak"})
    EXPECT_NEAR(highest(outcome, name), zero_celsius + 850, 1e-6) << name;
  EXPECT_THAT(outcome.last_snapshot.samples.peak_temperature,
              testing::Each(testing::DoubleNear(zero_celsius + 850, 1e-6)));
}

TEST(PeakTemperatures, ASmoothPulseThatIsShorterThanAStepPutsInItsEnergy)
{
  for (const char *middle : {"5.3", "7", "11.9"})
  {
    const std::string pulse = std::string("Coil coil/Power=formula 1e4*exp(-((t - ") + middle + ")/0.03)^2)";
    const Outcome outcome(with(radial_rod::Rod{0, 0}.entries(), {"Coil coil/Current=", pulse, "Time/End=20 s"}));
    ASSERT_EQ(outcome.failure, "");
    EXPECT_NEAR(outcome["run.heat_put_in"] / (1e4 * 0.03 * std::sqrt(pi)), 1, 0.02) << middle;
  }
}

TEST(PeakTemperatures, TheToleranceHoldsAtTheSurfaceOverAHeldProbe)
{
  const auto peak = [](const std::string &tolerance)
  {
    const Outcome outcome(
        with(radial_rod::Rod{4000, 5000}.entries(),
             {"Electromagnetics/Frequency=200 kHz", "Probe deep/Point=17, 5", "Coil coil/Hold probe=deep",
              "Coil coil/Hold temperature=500 C", "Time/End=1 s", "Heat/Tolerance=" + tolerance}));
    EXPECT_EQ(outcome.failure, "");
    return highest(outcome, "skin.temperature");
  };
  EXPECT_NEAR(peak("1 K"), peak("0.05 K"), 1);
}

TEST(PeakTracker, ItsErrorCoversAnyTrueCurveWithinTheReadingsBounds)
{
  EXPECT_TRUE(rc::check(
      []
      {
        const auto number = [](int lowest, int highest) { return 0.1 * *rc::gen::inRange(lowest, highest + 1); };
        PeakTracker tracker;
        double last = 300, peak = last, true_peak = last;
        for (int step = 0, n = *rc::gen::inRange(1, 30); step < n; ++step)
        {
          const EstimatedReading reading{last + number(-100, 100), number(-30, 30), number(0, 20)};
          tracker.advance({{1.0 * step, step + 1.0}, {{last}, {reading.value}}}, {reading}, HUGE_VAL);
          true_peak = std::max(true_peak, reading.value + reading.correction + number(-10, 10) * reading.margin);
          last = reading.value;
          peak = std::max(peak, last);
        }
        RC_ASSERT(std::abs(true_peak - peak) <= tracker.errors().whole + 1e-9);
      }));
}

TEST(PeakTracker, AnErrorFarBelowThePeakDoesNotCount)
{
  PeakTracker tracker;
  tracker.advance({{0, 1}, {{300}, {400}}}, {{400, 20, 20}}, HUGE_VAL);
  tracker.advance({{1, 2}, {{400}, {500}}}, {{500, -2, 1}}, HUGE_VAL);
  tracker.advance({{2, 3}, {{500}, {450}}}, {{450, 10, 10}}, HUGE_VAL);
  EXPECT_DOUBLE_EQ(tracker.errors().whole, 3);
  EXPECT_EQ(tracker.errors().time, 2);
}
} // namespace
} // namespace eddyheat

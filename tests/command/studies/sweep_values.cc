#include <eddyheat/command/goal_seek/goal.h>

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

namespace eddyheat::design
{
namespace
{
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<std::string> values_of(const std::string &text)
{
  return parse_sweep("Coil a/Entry=" + text).values;
}

TEST(SweptValues, BarsPartValuesThatMayBeListsTablesOrFormulas)
{
  EXPECT_THAT(
      values_of("26, 36|  27,  37 | table 0 s: 1; 2 s: 3 | formula t < 1 || t > 2 | | file ../a..b.csv"),
      ElementsAre("26, 36", "27, 37", "table 0 s: 1; 2 s: 3", "formula t < 1 || t > 2", "", "file ../a..b.csv"));
  EXPECT_EQ(parse_sweep("  Coil  a / Current =1").entry, "Coil a/Current");
}

TEST(SweptValues, ARangeKeepsItsFirstUnitAndItsMark)
{
  EXPECT_THAT(values_of("500 A rms..2 kA rms:4"), ElementsAre("500 A rms", "1000 A rms", "1500 A rms", "2000 A rms"));
  EXPECT_THAT(values_of("1..3 kA peak:3"), ElementsAre("1 kA peak", "2 kA peak", "3 kA peak"));
  EXPECT_THAT(values_of("0.3 mm .. -0.1 mm : 5"), ElementsAre("0.3 mm", "0.2 mm", "0.1 mm", "0 mm", "-0.1 mm"));
  EXPECT_THAT(values_of("20 C..493.15 K:3"), ElementsAre("20 C", "120 C", "220 C"));
  EXPECT_THAT(values_of("−20 °C..20 °C:3"), ElementsAre("-20 °C", "0 °C", "20 °C"));
  EXPECT_THAT(values_of("1..2:2 | 5"), ElementsAre("1", "2", "5"));
  EXPECT_THAT(values_of("100 Hz..10 kHz:5 LOG"),
              ElementsAre("100 Hz", "316.228 Hz", "1000 Hz", "3162.28 Hz", "10000 Hz"));
}

RC_GTEST_PROP(SweptValues, ARangeHasEqualStepsHoweverNarrowItIs, ())
{
  const double from = *rc::gen::inRange(-1000, 1000) / 7.0, width = std::pow(10, *rc::gen::inRange(-6, 4));
  const int count = *rc::gen::inRange(2, 40);
  const Notation millimetres{"mm", ""};
  const std::vector<std::string> values =
      values_of(millimetres.write(from) + ".." + millimetres.write(from + width) + ":" + std::to_string(count));
  RC_ASSERT(static_cast<int>(values.size()) == count);
  const double step = width / (count - 1);
  for (int k = 0; k < count; ++k)
    RC_ASSERT(std::abs(std::stod(values[k]) - (from + k * step)) < 2e-5 * step);
}

TEST(SweptValues, MistakesAreRefusedWithTheirCause)
{
  for (const auto &[text, cause] :
       std::vector<std::pair<std::string, std::string>>{{"", "cannot understand"},
                                                        {"1 kHz, 2 kHz", "'|'"},
                                                        {"1 | 2 | 1", "twice"},
                                                        {"1..5", "how many"},
                                                        {"1..5:1", "count"},
                                                        {"1..5:2.5", "count"},
                                                        {"1..5:3 cubic", "count"},
                                                        {"1...5:3", "two numbers"},
                                                        {"1..inf:3", "two numbers"},
                                                        {"1 furlong..2 furlong:3", "known units"},
                                                        {"1 kHz..5 mm:3", "one kind"},
                                                        {"1 kHz..5000:3", "one kind"},
                                                        {"1 A rms..5 A peak:3", "one kind"},
                                                        {"1 kHz..1000 Hz:3", "the same"},
                                                        {"-1..1:3 log", "zero"},
                                                        {"1..2:1e18", "at most 5000"},
                                                        {"1..2:3000 | 3..4:3000", "at most 5000"},
                                                        {"a\nb | c", "control"}})
    EXPECT_THAT([&text = text] { values_of(text); }, ThrowsMessage<InputError>(HasSubstr(cause))) << text;
}

TEST(SweptValues, TheLastSweepChangesFastest)
{
  const Sweep a = parse_sweep("Time/End=1 | 2"), b = parse_sweep("Title=x | y"), many = parse_sweep("A/B=1..2:2501");
  EXPECT_THAT(combinations({a, b}),
              ElementsAre(ElementsAre("1", "x"), ElementsAre("1", "y"), ElementsAre("2", "x"), ElementsAre("2", "y")));
  EXPECT_THROW(combinations({a, many}), InputError);
  EXPECT_THROW(combinations({a, parse_sweep("time/END=3 | 4")}), InputError);
  EXPECT_EQ(combinations({parse_sweep("Constants/r=1 | 2"), parse_sweep("Constants/R=1 | 2")}).size(), 4U);
}

TEST(SoughtGoal, ItsValueAndToleranceAreTurnedIntoTheResultsUnit)
{
  const Goal hot =
      parse_goal("my billet.temperature_max_C = 1173.15 K within 2 K at 0.5 min", "Coil a/Current=1..3 kA rms");
  EXPECT_EQ(std::tuple(hot.result, hot.value, hot.time, hot.entry),
            std::tuple("my billet.temperature_max_C", 900, 30, "Coil a/Current"));
  EXPECT_NEAR(hot.within.value(), 2, 1e-12);
  EXPECT_EQ(std::tuple(hot.bracket->from, hot.bracket->to, hot.bracket->notation.text()), std::tuple(1, 3, "kA rms"));
  const Goal power = parse_goal("rod.power_W=5 kW within 1 %", "Constants/gap");
  EXPECT_EQ(std::tuple(power.value, power.within, power.time), std::tuple(5000, 50, std::nullopt));
  EXPECT_NEAR(parse_goal("rod.power_W=100", "A/B")
                  .error_in({{"rod.power_W", 100}, {"run.estimated_error", 0.001}, {"rod.impedance_error", 0.02}})
                  .value(),
              2.1, 1e-9);
  EXPECT_FALSE(
      parse_goal("coil.energy_J=100", "A/B").error_in({{"coil.energy_J", 100}, {"run.estimated_error", 0.001}}));
  EXPECT_EQ(parse_goal("sill.B_uT_rms=0.027 mT rms", "A/B").value, 27);
  EXPECT_EQ(parse_goal("tip.martensite_fraction=50 %", "A/B").value, 0.5);
  EXPECT_EQ(parse_goal("tip.hardness_HRC=55 HRC", "A/B").value, 55);
  for (const char *wrong :
       {"rod.power_W", "=5", "rod.power_W=", "rod.power_W=nan", "rod.power_W=5 A", "rod.power=5 W", "rod.power_W=5 at",
        "rod.power_W=5 at -1 s", "rod.power_W=5 within 0", "a.current_A_rms=5 A peak"})
    EXPECT_THROW(parse_goal(wrong, "A/B"), InputError) << wrong;
}
} // namespace
} // namespace eddyheat::design

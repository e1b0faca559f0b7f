#include <command/studies/studies.h>

namespace eddyheat
{
using testing::ElementsAre;
using testing::HasSubstr;
using Seeks = Studies;

// All the power stays in the rod, so its mean temperature follows from the energy.
TEST_F(Seeks, ItFindsTheCurrentThatHeatsAnInsulatedRodInAGivenTime)
{
  const Words words =
      heated_rod({"--seek", "rod.temperature_mean_C=200 at 8 s", "--vary", current}, {"Time/Report at=5 s, 15 s"});
  const Outcome outcome = run(words);
  EXPECT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(outcome.out, HasSubstr("so the value is uncertain by "));
  const std::vector<Row> trials = table("seek.csv");
  ASSERT_THAT(trials, testing::SizeIs(testing::AllOf(testing::Ge(2), testing::Le(4))));
  EXPECT_EQ(trials.front().at("Coil solenoid/Current [A peak]"), "300");
  EXPECT_EQ(trials.back().at("status"), "found");
  const double exact = std::sqrt(180 * heat_capacity * pi * radius * radius * height / (8 * power(1)));
  EXPECT_NEAR(number(trials.back(), "Coil solenoid/Current [A peak]") / exact, 1, 3e-3);

  const nlohmann::json last = scratch.json("out/found/summary.json");
  EXPECT_EQ(last.at("time_s"), 8);
  EXPECT_NEAR(last.at("results").at("rod.temperature_mean_C"), 200, 1);
  EXPECT_THAT(scratch.columns("out/found/history.csv")["time_s"], testing::Contains(5));

  const auto before = written("found");
  Words again = words;
  again.emplace_back("--resume");
  EXPECT_EQ(run(again).status, 0);
  EXPECT_EQ(written("found"), before);
  EXPECT_EQ(table("seek.csv"), trials);
}

TEST_F(Seeks, WithASweepEachVariantGetsItsValueWithinTheStatedUncertainty)
{
  const Outcome outcome =
      run(rod({sweep(frequency, "5 kHz | 50 kHz"), "--seek", "rod.power_W=1 kW", "--vary", current}), 2);
  EXPECT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(column("trials"), ElementsAre("2", "2"));
  for (const Row &row : table("sweep.csv"))
  {
    const double exact = std::sqrt(1000 / power(1, 1000 * number(row, "Electromagnetics/Frequency [kHz]")));
    EXPECT_NEAR(number(row, "Coil solenoid/Current [A peak]"), exact, number(row, "uncertainty [A peak]"));
    EXPECT_LT(number(row, "uncertainty [A peak]"), 1e-3 * exact);
  }
  EXPECT_THAT(column("status", "seek.csv"), ElementsAre("done", "found", "done", "found"));
}

TEST_F(Seeks, ItFindsAFrequencyInABracketOneEndOfWhichIsRefused)
{
  const Outcome outcome = run(rod(
      {"--seek", "rod.power_W=" + std::to_string(power(300, 7000)), "--vary", frequency + std::string("=-2..30 kHz")}));
  EXPECT_EQ(outcome.status, 0) << outcome.errors;
  const std::vector<Row> trials = table("seek.csv");
  EXPECT_EQ(trials.at(0).at("status"), "refused");
  EXPECT_NEAR(number(trials.back(), "Electromagnetics/Frequency [kHz]"), 7, 0.02);
}

TEST_F(Seeks, AGoalThatIsNotMetEndsInItsCause)
{
  // The power goes with the square of the turns: 1.3 kW with two, and 2.9 kW with three.
  expect_error(run(rod({"--seek=rod.power_W=2 kW", "--vary", "Region winding/Copies=2..3"},
                       {"Region winding/Z=2, 12", "Region winding/Pitch=14"})),
               1, {"jumped over", "at 2 to", "at 3."});
  EXPECT_THAT(scratch.files("out"), ElementsAre("Copies=2", "Copies=3", "seek.csv", "seek.html"));
  EXPECT_THAT(column("status", "seek.csv"), testing::Each("done"));

  // The other causes, with the runs played by a function.
  const auto conclusion = [](const std::string &vary, const std::function<double(double)> &watts)
  {
    design::GoalSeek seek(design::parse_goal("rod.power_W=1 kW", vary), example("long-cylinder"), {});
    while (!seek.is_over())
      if (const double result = watts(std::stod(seek.next_value())); std::isnan(result))
        seek.add({design::Status::failed, "it melts.", {}, {}, ""});
      else
        seek.add({design::Status::done, "", {}, {{"rod.power_W", result}}, ""});
    return seek.conclusion();
  };
  using testing::MatchesRegex;
  EXPECT_THAT(conclusion(current + std::string("=1..2 A rms"), [](double x) { return x * x; }),
              MatchesRegex(".*not bracketed.* below it. The nearest is 4 at 2 A rms.*"));
  EXPECT_THAT(conclusion(current, [](double) { return 7; }), HasSubstr("cannot be reached: the result stays at 7 "));
  EXPECT_THAT(conclusion(current, [](double x) { return std::log(x); }),
              HasSubstr("cannot be reached: the result levels off"));
  EXPECT_THAT(conclusion(current, [](double x) { return x < 500 ? x : NAN; }),
              MatchesRegex(".*runs on the way to it fail.*it melts."));
  EXPECT_THAT(conclusion(current, [](double) { return NAN; }), MatchesRegex(".*every trial .* failed.*it melts."));
}

TEST_F(Seeks, MistakesAreRefusedWithTheNearestName)
{
  const std::string goal = "--seek=rod.power_W=1";
  EXPECT_THAT(refusal(rod({goal})), HasSubstr("need each other"));
  EXPECT_THAT(refusal(rod({goal, "--vary", current, sweep(current, "1 A rms | 2 A rms")})), HasSubstr("swept too"));
  EXPECT_THAT(refusal(rod({goal, "--vary", "Coil solenoid/Curent"})), testing::MatchesRegex("--vary: .*'Current'.*"));
  EXPECT_THAT(refusal(rod({goal, "--vary", "Region rod/Z"})), HasSubstr("'0, 42' is not one number"));
  EXPECT_THAT(refusal(rod({goal, "--vary", "Mesh/Cell size"})), HasSubstr("gives it no value"));
  EXPECT_THAT(refusal(rod({goal + " at 1 s", "--vary", current})), HasSubstr("no time passes"));
  EXPECT_THAT(refusal(heated_rod({goal + " at 1 s", "--vary", "Time/End"})), HasSubstr("Time/End cannot change"));
  EXPECT_THAT(refusal(heated_rod({"--seek=run.time_s=20", "--vary", current}, {"Time/Stop when=rod mean > 400 C"})),
              HasSubstr("even if it has not met Stop when"));
  EXPECT_THAT(refusal(rod({"--seek=rdo.power_W=1", "--vary", current})), HasSubstr("'rod.power_W'"));
  expect_error(run(rod({"--seek=rod.powr_W=1", "--vary", current})), 2, {"no such result", "'rod.power_W'"});
}
} // namespace eddyheat

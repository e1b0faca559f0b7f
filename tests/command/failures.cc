#include <command/program.h>

namespace eddyheat
{
/// The parameter is the number of ranks.
class FailedRun : public Program, public testing::WithParamInterface<int>
{
};

TEST_P(FailedRun, AFormulaThatGivesNaNKeepsTheStepsBefore)
{
  const std::string until_10_s = "Surface driven/Temperature=formula 273.15 + if(t < 10, t, sqrt(-t))";
  expect_error(run(with(example("nafems-t3"), {until_10_s, "Time/Report at=5 s"}), GetParam()), 1,
               {"Surface driven/Temperature"});
  const nlohmann::json summary = scratch.json("out/summary.json");
  EXPECT_EQ(summary.at("status"), "failed");
  EXPECT_THAT(summary.at("message").get<std::string>(), testing::HasSubstr("Surface driven"));
  EXPECT_TRUE(summary.at("results").at("inside.temperature_C").is_number());
  EXPECT_THAT(scratch.columns("out/history.csv")["time_s"], testing::Contains(5));
}

TEST_P(FailedRun, AToleranceOutOfReachKeepsTheBestResultsAndNoEarlierDone)
{
  results(with(example("long-cylinder")));
  expect_error(run(with(example("crucible"), {"Mesh/Tolerance=1e-6 %", "Mesh/Maximum unknowns=20000"}), GetParam()), 1,
               {"Tolerance"});
  const nlohmann::json summary = scratch.json("out/summary.json");
  EXPECT_EQ(summary.at("status"), "failed");
  EXPECT_NEAR(summary.at("results").at("crucible.power_W").get<double>(), 7.4653, 0.01); // contrib/peers/crucible.pro
  EXPECT_FALSE(scratch.columns("out/convergence.csv")["estimated_error"].empty());
}

INSTANTIATE_TEST_SUITE_P(Ranks, FailedRun, testing::Values(1, 2), testing::PrintToStringParamName());

using FullDisk = Program;

TEST_F(FullDisk, AFileThatCannotBeWrittenFailsTheRunByName)
{
  expect_error(run(with(example("crucible")), 1, "--fsize=10000"), 1, {"cannot write", "solution-0000.vtu"});
  EXPECT_EQ(scratch.json("out/summary.json").at("status"), "failed");
}
} // namespace eddyheat

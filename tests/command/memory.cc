#include <command/program.h>

namespace eddyheat
{
/// The parameter is the number of ranks.
class MemoryBudget : public Program, public testing::WithParamInterface<int>
{
protected:
  /// So much more than the start mesh is expected to take.
  Words beyond_the_start(Words words, int megabytes) const
  {
    Words check = words;
    check.emplace_back("--check");
    const std::string out = run(check, GetParam()).out;
    const std::size_t end = out.find(" MB"), first = out.rfind(' ', end - 1);
    words.insert(words.end(), {"--memory", std::to_string(std::stoi(out.substr(first)) + megabytes) + "MB"});
    return words;
  }
};

TEST_P(MemoryBudget, AStartMeshBeyondItIsRefusedBeforeAnySolve)
{
  expect_error(
      run(beyond_the_start(with(example("long-cylinder"), {"Mesh/Cell size=0.8", "Mesh/Refinement=none"}), -20),
          GetParam()),
      2, {"memory budget", "--memory", "Cell size"});
  EXPECT_EQ(scratch.files("out").count("summary.json"), 0);
}

TEST_P(MemoryBudget, AMeshThatCannotEvenBeMadeIsRefusedToo)
{
  Words words =
      with(example("long-cylinder"), {"Mesh/Cell size=0.15", "Mesh/Refinement=none", "Mesh/Maximum unknowns=5000000"});
  words.insert(words.end(), {"--memory", std::to_string(200 * GetParam()) + "MB"});
  expect_error(run(words, GetParam()), 2, {"mesh alone", "--memory", "Cell size"});
}

TEST_P(MemoryBudget, ARunThatOutgrowsItEndsWithItsResultsSoFar)
{
  const Words growing = with(example("crucible"), {"Mesh/Refinement=uniform", "Electromagnetics/Degree=1",
                                                   "Mesh/Tolerance=2e-3 %", "Mesh/Maximum unknowns=5000000"});
  expect_error(run(beyond_the_start(growing, 80), GetParam()), 1, {"memory budget", "--memory"});
  const nlohmann::json summary = scratch.json("out/summary.json");
  EXPECT_EQ(summary.at("status"), "failed");
  EXPECT_NEAR(summary.at("results").at("crucible.power_W").get<double>(), 7.4653, 0.05); // contrib/peers/crucible.pro
}

TEST_P(MemoryBudget, ARunEndsItselfWhenOtherProgramsTakeTheMemory)
{
  if (std::system("unshare -rm true 2>/dev/null") != 0)
    GTEST_SKIP() << "this system lets no user mount a file of their own";
  // The run alone sees this file in place of the kernel's figures.
  scratch.write("meminfo", "MemAvailable: 8000000 kB\n");
  scratch.write("crowded", "mount --bind meminfo /proc/meminfo && exec \"$@\"");
  variables = "unshare -rm sh crowded";
  const pid_t process = start(with(example("billet"), {"Time/End=9000 s", "Time/Step=0.01 s"}), GetParam());
  EXPECT_TRUE(comes_true([this] { return count(scratch.read("out/history.csv"), "\n") > 2; }));
  scratch.write("meminfo", "MemAvailable: 1000 kB\n");
  expect_error(finish(process), 1, {"no memory left", "Close other programs"});
}

INSTANTIATE_TEST_SUITE_P(Ranks, MemoryBudget, testing::Values(1, 2), testing::PrintToStringParamName());
} // namespace eddyheat

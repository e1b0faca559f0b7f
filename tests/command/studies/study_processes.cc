#include <command/studies/studies.h>

#include <csignal>

namespace eddyheat
{
using testing::ElementsAre;
using testing::HasSubstr;

/// A sweep whose second variant would take minutes.
class StudyProcesses : public Studies
{
protected:
  void begin(const Words &more = {}, int n_ranks = 1)
  {
    Words words = heated_rod({sweep("Time/End", "2 s | 900000 s | 3 s")}, {"Time/Step=1 s"});
    words.insert(words.end(), more.begin(), more.end());
    study = start(words, n_ranks);
    EXPECT_TRUE(comes_true([this] { return count(scratch.read("out/End=900000s/history.csv"), "\n") > 3; }));
  }

  /// Those of the program that work in this test's folder, with `word` among their arguments.
  std::vector<int> processes(const std::string &word) const
  {
    std::vector<int> found;
    std::error_code gone;
    for (const std::filesystem::directory_entry &entry : std::filesystem::directory_iterator("/proc"))
      if (std::filesystem::equivalent(entry.path() / "cwd", scratch.path, gone) &&
          std::filesystem::equivalent(entry.path() / "exe", EDDYHEAT_PROGRAM, gone) &&
          count(scratch.read(entry.path() / "cmdline"), word) > 0)
        found.push_back(std::stoi(entry.path().filename()));
    return found;
  }

  int slow_child() const { return processes("out/End=900000s").at(0); }

  pid_t study = 0;
};

TEST_F(StudyProcesses, AVariantThatCrashesCostsOnlyItsOwnRow)
{
  begin({"--jobs=2", "--memory=3GB"});
  const std::string process = "/proc/" + std::to_string(slow_child());
  EXPECT_THAT(scratch.read(process + "/cmdline"), HasSubstr("--memory=1536MB"));
  EXPECT_THAT(scratch.read(process + "/environ"), testing::Not(HasSubstr("OMPI_")));
  kill(slow_child(), SIGKILL);
  expect_error(finish(study), 1, {"End = 900000 s: the run was killed by signal 9"});
  EXPECT_THAT(column("status"), ElementsAre("done", "failed", "done"));
}

TEST_F(StudyProcesses, AnInterruptReachesTheRunsAndResumingGoesOnWithTheRest)
{
  begin({"--jobs=1"});
  EXPECT_THAT(column("status"), ElementsAre("done", "running", "waiting"));
  kill(study, SIGINT);
  expect_error(finish(study), 1, {"interrupted", "--resume"});
  EXPECT_THAT(processes("out"), testing::IsEmpty());
  EXPECT_THAT(column("status"), ElementsAre("done", "interrupted", "waiting"));
  EXPECT_THAT(scratch.files("out/End=900000s"), testing::Contains("checkpoint"));

  const auto before = written("End=2s");
  const Outcome resumed = run(heated_rod({sweep("Time/End", "2 s | 3 s"), "--resume"}, {"Time/Step=1 s"}));
  EXPECT_EQ(resumed.status, 0) << resumed.errors;
  EXPECT_EQ(written("End=2s"), before);
  EXPECT_THAT(column("time_s"), ElementsAre("2", "3"));
  EXPECT_THAT(scratch.files("out"), ElementsAre("End=2s", "End=3s", "End=900000s", "sweep.csv", "sweep.html"));
}

TEST_F(StudyProcesses, ASignalToOneRankEndsTheRunsOfAll)
{
  begin({}, 2);
  kill(processes("--sweep").at(0), SIGTERM);
  expect_error(finish(study), 1, {"interrupted"});
  EXPECT_THAT(processes("out"), testing::IsEmpty());
  EXPECT_EQ(column("status").at(1), "interrupted");
}

TEST_F(StudyProcesses, AKilledStudyLeavesNoOrphansAndKeepsItsTable)
{
  begin({"--jobs=1"});
  kill(study, SIGKILL);
  finish(study);
  EXPECT_TRUE(comes_true([this] { return processes("out").empty(); }));
  EXPECT_THAT(column("time_s"), ElementsAre("2", "nan", "nan"));
}
} // namespace eddyheat

#include <command/program.h>

#include <csignal>
#include <random>

namespace eddyheat
{
using testing::HasSubstr;

/// An insulated rod that takes a constant power, so that its mean temperature is known at all times.
class Restart : public Program
{
protected:
  Restart()
  {
    scratch.write("rod.prm", "include " + example("long-cylinder") + R"(
subsection Material rod
  set Electrical conductivity = formula 6e4/(1 + 0.001*TC)
  set Thermal conductivity    = 20
  set Specific heat           = 500
  set Density                 = 8000
end
subsection Coil solenoid
  set Current =
  set Power   = 10 kW
end
subsection Heat
  set Regions             = rod
  set Initial temperature = 20 C
end
subsection Time
  set End = 10 s
end
subsection Line radius
  set From = 0, 5
  set To   = 60, 5
end
)");
  }

  static double mean_at(double time) { return 20 + 10000 * time / (8000 * 500 * M_PI * 0.06 * 0.06 * 0.042); }

  static Words fresh(const Words &settings = {}) { return with("rod.prm", settings); }
  static Words and_then(Words words, const Words &more)
  {
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }
  static Words resumed(const Words &settings = {}) { return and_then(fresh(settings), {"--resume"}); }

  int n_rows() const { return count(scratch.read("out/history.csv"), "\n") - 1; }

  /// The folder is that of one run to this end, with each step once and each snapshot there.
  void expect_whole_run(double end) const
  {
    EXPECT_EQ(scratch.json("out/summary.json").at("status"), "done");
    std::map<std::string, std::vector<double>> history = scratch.columns("out/history.csv");
    ASSERT_EQ(history["time_s"].back(), end);
    for (std::size_t row = 0; row < history["time_s"].size(); ++row)
    {
      ASSERT_EQ(history["run.steps"].at(row), row);
      ASSERT_NEAR(history["rod.temperature_mean_C"].at(row), mean_at(history["time_s"][row]), 0.05);
    }
    const std::string series = scratch.read("out/solution.pvd");
    int n_snapshots = 0;
    for (const std::string &file : scratch.files("out"))
      if (file.rfind("solution-", 0) == 0 && count(file, ".") == 1)
        n_snapshots += count(series, file) == 1 ? 1 : 1000;
    EXPECT_EQ(n_snapshots, count(series, "<DataSet"));
    EXPECT_EQ(scratch.files("out").count("line-radius.csv"), 1);
  }

  std::map<std::string, std::string> contents(const std::string &folder = "out") const
  {
    std::map<std::string, std::string> all;
    for (const std::string &file : scratch.files(folder))
      all[file] = scratch.read(std::filesystem::path(folder) / file);
    return all;
  }

  static std::string end_after(double time) { return "Time/End=" + std::to_string(std::ceil(time + 0.1)); }

  const std::string many_steps = "Time/Step=0.02 s";
  const std::string far_end = "Time/End=200 s"; ///< for a run that must not end before its signal comes
};

TEST_F(Restart, ALaterEndOnOtherRanksAgreesWithTheUnbrokenRun)
{
  const nlohmann::json whole = results(fresh());
  results(fresh({"Time/End=3 s"}), 2);
  const std::string early_rows = scratch.read("out/history.csv");
  results(resumed({"Time/End=7 s", "Title=another"}), 3);
  const nlohmann::json parts = results(resumed({"Time/Report at=3 s, 8 s"}));
  expect_whole_run(10);
  EXPECT_THAT(scratch.read("out/history.csv"), testing::StartsWith(early_rows));
  EXPECT_THAT(scratch.columns("out/history.csv")["time_s"], testing::Contains(8));
  EXPECT_NEAR(parts.at("rod.temperature_max_C"), whole.at("rod.temperature_max_C"), 0.2);
  EXPECT_NEAR(parts.at("solenoid.current_A_rms").get<double>() / whole.at("solenoid.current_A_rms").get<double>(), 1,
              2e-4);
}

TEST_F(Restart, TheReportOfAPartThatHasCooledHasThePeakFromBeforeTheCheckpoint)
{
  const Words pulse{"Coil solenoid/Power=table 0 s: 10 kW; 0.7 s: 10 kW; 0.7 s: 0", "Output/Snapshots=2"};
  results(fresh(and_then(pulse, {"Time/End=3 s"})));
  results(resumed(pulse));
  EXPECT_THAT(scratch.read("out/solution.pvd"), HasSubstr(R"(timestep="0.7")"));
  EXPECT_THAT(scratch.read("out/report.html"), testing::ContainsRegex("peak temperature.{1,90}at 0.7 s"));
}

TEST_F(Restart, ARunThatIsDoneStaysAsItIs)
{
  nlohmann::json done = results(fresh());
  const std::map<std::string, std::string> before = contents();
  scratch.write("out/line-radius.csv", "of a later time, whose checkpoint was never written");
  std::filesystem::remove(scratch.path / "out/history.csv");
  const nlohmann::json again = results(resumed());
  done["run.peak_memory_MB"] = again.at("run.peak_memory_MB"); // of the last process
  EXPECT_EQ(again, done);
  for (const std::string file : {"history.csv", "line-radius.csv", "convergence.csv"})
    EXPECT_EQ(scratch.read("out/" + file), before.at(file)) << file;
  expect_whole_run(10);
}

TEST_F(Restart, AnotherCaseIsRefusedWithNothingChanged)
{
  results(fresh());
  const std::map<std::string, std::string> before = contents();
  expect_error(run(resumed({"Coil solenoid/Power=2 kW"})), 2, {"Coil solenoid/Power", "'10 kW'", "'2 kW'", "--resume"});
  expect_error(run(resumed({"Time/End=5 s"})), 2, {"Time/End", "at 10 s"});
  expect_error(run(resumed({"Time/End=20 s", "Time/Report at=0.123 s"})), 2, {"Report at", "0.123 s"});
  EXPECT_EQ(contents(), before);
}

TEST_F(Restart, ADamagedCheckpointIsRefusedWithNothingChanged)
{
  results(fresh());
  std::string bytes = scratch.read("out/checkpoint");
  bytes[bytes.size() / 2] ^= 1;
  scratch.write("out/checkpoint", bytes);
  const std::map<std::string, std::string> before = contents();
  expect_error(run(resumed({"Time/End=20 s"}), 2), 2, {"out/checkpoint", "damaged"});
  EXPECT_EQ(contents(), before);
}

TEST_F(Restart, ASignalLeavesACheckpointAndTheResultsSoFar)
{
  for (const auto &[signal, name, n_ranks] :
       {std::tuple{SIGINT, "SIGINT", 1}, {SIGTERM, "SIGTERM", 1}, {SIGHUP, "SIGHUP", 1}, {SIGUSR1, "SIGUSR1", 2}})
  {
    const int rows = std::max(0, n_rows());
    const pid_t process = start(rows == 0 ? fresh({many_steps, far_end}) : resumed({many_steps, far_end}), n_ranks);
    ASSERT_TRUE(comes_true([&] { return n_rows() > rows + 10; }));
    kill(process, signal);
    expect_error(finish(process), 1, {name, "--resume"});
    const nlohmann::json summary = scratch.json("out/summary.json");
    EXPECT_EQ(summary.at("status"), "failed");
    EXPECT_NEAR(summary.at("results").at("rod.temperature_mean_C"), mean_at(summary.at("time_s")), 0.05);
    EXPECT_THAT(scratch.read("out/report.html"), HasSubstr(name));
  }
  const double reached = scratch.json("out/summary.json").at("time_s");
  const Outcome rest = run(resumed({many_steps, end_after(reached)}));
  const std::string words = "from the checkpoint at ";
  ASSERT_THAT(rest.out, HasSubstr(words));
  EXPECT_NEAR(std::stod(rest.out.substr(rest.out.find(words) + words.size())), reached, 1e-5);
  expect_whole_run(std::ceil(reached + 0.1));
}

TEST_F(Restart, AStoppedRunDoesNotShowTheLinesOfAnEarlierEnd)
{
  const std::string profile = R"("distance":)";
  results(fresh({many_steps, "Time/End=0.1 s"}));
  EXPECT_THAT(scratch.read("out/report.html"), HasSubstr(profile));
  const pid_t process = start(resumed({many_steps, far_end}));
  ASSERT_TRUE(comes_true([&] { return n_rows() > 10; }));
  kill(process, SIGTERM);
  expect_error(finish(process), 1, {"SIGTERM"});
  EXPECT_EQ(scratch.files("out").count("line-radius.csv"), 0);
  EXPECT_EQ(count(scratch.read("out/report.html"), profile), 0);
}

TEST_F(Restart, ARunOutlastsTheReaderOfItsLogAndTheLossOfItsHistory)
{
  scratch.write("into-a-closed-pipe", R"("$@" 2>&1 | true)");
  variables = "sh into-a-closed-pipe";
  const pid_t process = start(fresh({many_steps}));
  ASSERT_TRUE(comes_true([&] { return n_rows() > 10; }));
  std::filesystem::remove(scratch.path / "out/history.csv");
  finish(process);
  expect_whole_run(10);
}

TEST_F(Restart, KillsAtRandomMomentsLoseNothing)
{
  const Words always{"--checkpoint", "0"}, settings{many_steps, "Output/Snapshots=2000"};
  results(fresh(and_then(settings, {"Time/End=0.1 s"})));
  std::mt19937 random(1);
  for (int round = 0; round < 12; ++round)
  {
    const int rows = n_rows();
    const pid_t process = start(and_then(resumed(and_then(settings, {far_end})), always));
    // Every third strikes while the folder is being put back.
    ASSERT_TRUE(comes_true(
        [&] {
          return round % 3 == 0 ? std::filesystem::exists(scratch.path / "out/.eddyheat-run.lock")
                                : n_rows() > rows + 1;
        }));
    usleep(random() % 40000);
    kill(process, SIGKILL);
    ASSERT_EQ(finish(process).status, 128 + SIGKILL) << scratch.read(".errors-behind");
    ASSERT_GE(n_rows(), rows - 1); // the last row may be newer than the checkpoint
    ASSERT_TRUE(scratch.json("out/summary.json").contains("status"));
    if (round % 3 == 2)
      std::filesystem::remove(scratch.path / "out/.eddyheat-run.lock");
  }
  const double reached = scratch.columns("out/history.csv")["time_s"].back();
  results(resumed({many_steps, end_after(reached)}));
  expect_whole_run(std::ceil(reached + 0.1));
  for (const auto &entry : std::filesystem::directory_iterator(scratch.path / "out"))
    EXPECT_THAT(entry.path().filename().string(), testing::Not(HasSubstr("draft")));
}

TEST_F(Restart, AFullDiskCostsNeitherTheCheckpointNorTheHistory)
{
  results(fresh({"Time/End=3 s"}));
  std::filesystem::rename(scratch.path / "out", scratch.path / "before");
  const std::map<std::string, std::string> before = contents("before");
  // Runs on a small disk that only it sees, with so many kB left.
  scratch.write("small-disk", R"(mkdir -p out && mount -t tmpfs -o size=4m none out || exit 77
cp -a before/. out; cat /dev/zero >out/.filler 2>/dev/null; truncate -s "-$1K" out/.filler
shift; "$@"; status=$?
rm -rf out/.filler after; cp -a out after; exit $status)");
  if (std::system("unshare -rm true 2>/dev/null") != 0)
    GTEST_SKIP() << "this system lets no user mount a file system of their own";
  for (const int room : {0, 12, 40, 100})
  {
    variables = "unshare -rm sh small-disk " + std::to_string(room);
    const Outcome outcome = run(resumed());
    variables.clear();
    expect_error(outcome, 1, {"cannot write", "No space left"});
    EXPECT_TRUE(scratch.read("after/checkpoint") == before.at("checkpoint")) << room;
    EXPECT_THAT(scratch.read("after/history.csv"), testing::StartsWith(before.at("history.csv")));
    EXPECT_THAT(scratch.read("after/history.csv"), testing::EndsWith("\n"));
    std::filesystem::remove_all(scratch.path / "out");
    std::filesystem::rename(scratch.path / "after", scratch.path / "out");
    results(resumed());
    expect_whole_run(10);
  }
}

TEST_F(Restart, ACheckpointThatCannotBeWrittenLeavesTheLastOne)
{
  const std::string short_line = "Line radius/Points=2"; // only the last checkpoint holds the line
  results(fresh({many_steps, short_line, "Time/End=0.1 s"}));
  const std::string earlier = scratch.read("out/checkpoint");
  const Outcome outcome = run(and_then(resumed({many_steps, short_line, "Time/End=0.5 s"}), {"--checkpoint", "0"}), 1,
                              "--fsize=" + std::to_string(earlier.size() * 4 / 5));
  EXPECT_EQ(count(outcome.errors, "warning: the checkpoint is not renewed"), 1) << outcome.errors;
  EXPECT_EQ(scratch.columns("out/history.csv")["time_s"].back(), 0.5);
  EXPECT_TRUE(scratch.read("out/checkpoint") == earlier);
}

TEST_F(Restart, ASecondRunCannotWriteToTheSameFolder)
{
  const pid_t first = start(and_then(fresh({many_steps}), {"--checkpoint", "0.01"}));
  ASSERT_TRUE(comes_true([&] { return n_rows() > 3 && scratch.files("out").count("checkpoint") > 0; }));
  kill(first, SIGSTOP);
  for (const Words &second : {fresh(), resumed({many_steps})})
    expect_error(run(second), 2, {"another run is writing to the folder out", "--output"});
  kill(first, SIGCONT);
  EXPECT_EQ(finish(first).status, 0);
  expect_whole_run(10);
}
} // namespace eddyheat

#include <eddyheat/output/run_record.h>
#include <eddyheat/output/snapshots.h>

#include <output/example_snapshot.h>
#include <output/scratch_folder.h>

#include <gmock/gmock.h>

namespace eddyheat
{
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class ParallelRunRecord : public testing::Test
{
protected:
  ParallelRunRecord()
  {
    input.resolved = "set Dimension = planar\n";
    input.problem.heat.emplace();
    input.problem.time.end = 0.3;
    input.problem.lines.emplace_back().name = "A to B";
  }

  static Results figures(double watts)
  {
    return {{"rod", "power", Result::Unit::watt, watts},
            {"rod", "temperature_max", Result::Unit::temperature, 773.15},
            {"run", "steps", Result::Unit::none, 7}};
  }

  static Cycle study_row() { return {0, 10, 50, 2.0, {figures(290).front()}, 0.01, 0.5, 1}; }

  void whole_run(int snapshots)
  {
    RunRecord record(input, scratch.path, terminal, {});
    record.cycle(study_row());
    record.step(0, figures(300));
    record.step(0.3, figures(310));
    for (int i = 0; i < snapshots; ++i)
      record.snapshot(0.1 * i, example_snapshot(2));
    if (!input.problem.lines.empty())
      record.line(0, example_snapshot(2).samples);
    record.finish();
  }

  static std::string snapshot_file(const std::string &stem) { return stem + (ranks::count() > 1 ? ".pvtu" : ".vtu"); }

  ScratchFolder scratch;
  Input input;
  std::ostringstream out, errors;
  Terminal terminal{out, errors, false};
};

TEST_F(ParallelRunRecord, AFinishedRunLeavesAllItsFiles)
{
  whole_run(2);
  const nlohmann::json summary = scratch.json("summary.json");
  EXPECT_EQ(summary.at("format"), 1);
  EXPECT_EQ(summary.at("status"), "done");
  EXPECT_EQ(summary.at("version"), EDDYHEAT_VERSION);
  EXPECT_EQ(summary.at("results").at("rod.power_W"), 310);
  EXPECT_TRUE(summary.at("results").at("run.steps").is_number_integer());
  EXPECT_THAT(scratch.columns("history.csv")["time_s"], ElementsAre(0, 0.3));
  EXPECT_THAT(scratch.columns("convergence.csv")["rod.power_W"], ElementsAre(290));
  EXPECT_EQ(scratch.columns("line-A to B.csv")["x_m"].size(), 18U);
  EXPECT_EQ(scratch.read("resolved.prm"), input.resolved);
  EXPECT_THAT(scratch.read("solution.pvd"), HasSubstr(snapshot_file("solution-0001")));
}

TEST_F(ParallelRunRecord, AnEarlierDoneGoesAtOnceAndEachRowIsThereWhenItsStepEnds)
{
  whole_run(1);
  ScratchFolder::wait_for_all();
  RunRecord record(input, scratch.path, terminal, {});
  record.step(0, figures(1));
  EXPECT_EQ(scratch.json("summary.json").at("status"), "running");
  EXPECT_THAT(scratch.columns("history.csv")["rod.power_W"], ElementsAre(1));
}

TEST_F(ParallelRunRecord, AFailureKeepsTheLastStepOrElseTheLastCycle)
{
  RunRecord record(input, scratch.path, terminal, {});
  record.cycle(study_row());
  record.fail("too fine");
  EXPECT_EQ(scratch.json("summary.json").at("results").at("rod.power_W"), 290);
  record.step(0, figures(300));
  record.cycle(study_row());
  record.fail("too hot");
  const nlohmann::json summary = scratch.json("summary.json");
  EXPECT_EQ(summary.at("status"), "failed");
  EXPECT_EQ(summary.at("message"), "too hot");
  EXPECT_EQ(summary.at("results").at("rod.power_W"), 300);
}

TEST_F(ParallelRunRecord, StartingAgainVoidsStepsAndSnapshotsButNotCycles)
{
  RunRecord record(input, scratch.path, terminal, {});
  record.cycle(study_row());
  record.step(0, figures(1));
  record.snapshot(0, example_snapshot(2));
  record.snapshot(1, example_snapshot(2));
  record.start_again("the steps were too long", {});
  record.cycle(study_row());
  record.step(0, figures(2));
  record.snapshot(0, example_snapshot(2));
  EXPECT_THAT(scratch.columns("history.csv")["rod.power_W"], ElementsAre(2));
  EXPECT_THAT(scratch.columns("convergence.csv")["cycle"], ElementsAre(0, 1));
  EXPECT_EQ(scratch.files().count(snapshot_file("solution-0001")), 0U);
  EXPECT_THAT(scratch.read("solution.pvd"), Not(HasSubstr("solution-0001")));
}

TEST_F(ParallelRunRecord, StartingAgainReplacesTheCheckpointBeforeItsSnapshotsGo)
{
  const auto mark = [](int number)
  { return [number](Archive &archive) mutable { archive.serialize_values("mark", number); }; };
  {
    RunRecord record(input, scratch.path, terminal, {false, 0});
    record.step(0.1, figures(1));
    record.snapshot(0.1, example_snapshot(2));
    record.offer_checkpoint(false, mark(1));
    record.start_again("the steps were too long", mark(2));
  }
  RunRecord record(input, scratch.path, terminal, {true});
  int number = 0;
  record.checkpoint()->serialize_values("mark", number);
  EXPECT_EQ(number, 2);
  record.resume();
  record.step(0, figures(2));
  EXPECT_THAT(scratch.columns("history.csv")["rod.power_W"], ElementsAre(2));
}

TEST_F(ParallelRunRecord, GoingOnDropsWhatCameAfterTheCheckpointAndMakesRoomForNewResults)
{
  {
    RunRecord record(input, scratch.path, terminal, {false, 0});
    record.step(0.1, figures(1));
    record.snapshot(0.1, example_snapshot(2));
    record.warn("early");
    record.offer_checkpoint(false, [](Archive &) {});
    record.step(0.2, figures(2));
    record.snapshot(0.2, example_snapshot(2));
    record.warn("late");
    record.finish();
  }
  RunRecord record(input, scratch.path, terminal, {true});
  record.resume();
  Results more = figures(3);
  more.insert(more.begin(), {"rod", "force_z", Result::Unit::newton, 5});
  record.step(0.3, more);
  record.finish();
  EXPECT_THAT(scratch.columns("history.csv")["rod.power_W"], ElementsAre(1, 3));
  EXPECT_THAT(scratch.columns("history.csv")["rod.force_z_N"], ElementsAre(testing::IsNan(), 5));
  EXPECT_EQ(scratch.files().count(snapshot_file("solution-0000")), 1U);
  EXPECT_EQ(scratch.files().count(snapshot_file("solution-0001")), 0U);
  EXPECT_EQ(scratch.json("summary.json").at("warnings"), nlohmann::json::array({"early"}));
}

TEST_F(ParallelRunRecord, ASecondRunRemovesTheFirstOnesFilesAndNoOthers)
{
  whole_run(3);
  scratch.write("notes.txt", "mine");
  scratch.write("line-measured.csv", "mine");
  input.problem.lines.clear();
  whole_run(0);
  EXPECT_THAT(scratch.files(), ElementsAre("convergence.csv", "history.csv", "line-measured.csv", "notes.txt",
                                           "report.html", "resolved.prm", "summary.json"));
}

TEST_F(ParallelRunRecord, AForeignFileInTheWayIsRefusedWithNothingChanged)
{
  whole_run(1);
  scratch.write("solution-0042.vtu", "mine");
  const std::set<std::string> before = scratch.files();
  EXPECT_THAT([&] { whole_run(1); }, testing::ThrowsMessage<InputError>(HasSubstr("solution-0042.vtu")));
  EXPECT_EQ(scratch.files(), before);
  EXPECT_EQ(scratch.json("summary.json").at("status"), "done");
}

TEST_F(ParallelRunRecord, AForeignFileThatAppearsDuringTheRunSurvives)
{
  RunRecord record(input, scratch.path, terminal, {});
  scratch.write("history.csv", "mine");
  EXPECT_THROW(record.step(0, figures(1)), RunError);
  EXPECT_EQ(scratch.read("history.csv"), "mine");
}

TEST_F(ParallelRunRecord, ACheckAndARunLeaveEachOthersFiles)
{
  whole_run(1);
  const std::filesystem::path mesh = write_mesh(scratch.path, Dimension::planar, example_snapshot(2));
  EXPECT_EQ(scratch.files().count(snapshot_file("solution-0000")), 1U);
  ScratchFolder::wait_for_all();
  whole_run(1);
  EXPECT_TRUE(std::filesystem::exists(mesh));
}

TEST_F(ParallelRunRecord, AFolderThatCannotBeMadeIsRefusedOnAllRanks)
{
  scratch.write("file", "");
  EXPECT_THAT([&] { const RunRecord record(input, scratch.path / "file/below", terminal, {}); },
              testing::ThrowsMessage<InputError>(HasSubstr("file/below")));
}

TEST_F(ParallelRunRecord, AFailedWriteIsThrownOnAllRanks)
{
  RunRecord record(input, scratch.path / "gone", terminal, {});
  if (ranks::mine() == 0)
    std::filesystem::remove_all(scratch.path / "gone");
  EXPECT_THAT([&] { record.step(0, figures(1)); }, testing::ThrowsMessage<RunError>(HasSubstr("cannot write")));
}

TEST_F(ParallelRunRecord, ASnapshotThatCannotBeWrittenFailsTheRun)
{
  RunRecord record(input, scratch.path, terminal, {});
  if (ranks::mine() == 0)
    std::filesystem::create_directory(scratch.path / (".eddyheat-run.draft" + std::to_string(ranks::count())));
  record.snapshot(0, example_snapshot(2));
  EXPECT_THAT([&] { record.finish(); }, testing::ThrowsMessage<RunError>(HasSubstr("solution-0000")));
  EXPECT_EQ(scratch.json("summary.json").at("status"), "running");
}

TEST_F(ParallelRunRecord, AFailureListsTheSnapshotThatWasBeingWritten)
{
  RunRecord record(input, scratch.path, terminal, {});
  record.snapshot(0, example_snapshot(2));
  if (ranks::count() > 1) // a lone rank does without
    record.complete_output();
  if (ranks::mine() > 0)
    return;
  record.fail("stopped");
  EXPECT_THAT(scratch.read("solution.pvd"), HasSubstr(snapshot_file("solution-0000")));
}

TEST_F(ParallelRunRecord, AFailureWarnsOfASnapshotThatIsLostToo)
{
  RunRecord record(input, scratch.path, terminal, {});
  if (ranks::mine() == 0)
    std::filesystem::create_directory(scratch.path / (".eddyheat-run.draft" + std::to_string(ranks::count())));
  record.snapshot(0, example_snapshot(2));
  record.complete_output();
  if (ranks::mine() > 0)
    return;
  record.fail("stopped");
  EXPECT_THAT(scratch.json("summary.json").at("warnings").dump(), HasSubstr("solution-0000"));
  EXPECT_FALSE(std::filesystem::exists(scratch.path / "solution.pvd"));
}

TEST_F(ParallelRunRecord, TheFirstRankShowsTheStudyTheStepsAndTheResults)
{
  whole_run(0);
  for (const char *text : {"cells per skin depth", "290 W", "1 %", "0.3 s", "temperature max  500.00 C"})
    EXPECT_EQ(out.str().find(text) != std::string::npos, ranks::mine() == 0) << text << " in\n" << out.str();
}

TEST_F(ParallelRunRecord, QuietLeavesOnlyWarningsAndEachComesOnce)
{
  Terminal quiet(out, errors, true);
  RunRecord record(input, scratch.path, quiet, {});
  record.cycle(study_row());
  record.warn("The skin is thick.");
  record.warn("The skin is thick.");
  record.finish();
  EXPECT_EQ(out.str(), "");
  EXPECT_EQ(errors.str(), ranks::mine() == 0 ? "warning: The skin is thick.\n" : "");
  EXPECT_EQ(scratch.json("summary.json").at("warnings"), nlohmann::json{"The skin is thick."});
}
} // namespace eddyheat

#include <command/studies/studies.h>

#include <csignal>

namespace eddyheat
{
namespace fs = std::filesystem;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class KeptResults : public Studies
{
protected:
  using Contents = std::map<std::string, std::string>;

  KeptResults() { write_case("case.prm", 100); }

  void write_case(const std::string &file, int amperes) const
  {
    scratch.write(file, "include " + example("long-cylinder") + "\nsubsection Coil solenoid\n  set Current = " +
                            std::to_string(amperes) + " A peak\nend\n");
  }

  static Words call(const Words &more = {}, const std::string &file = "case.prm")
  {
    Words words = with(file);
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }

  Outcome succeed(const Words &words, int n_ranks = 1) const
  {
    Outcome outcome = run(words, n_ranks);
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return outcome;
  }

  /// A checksum of each file below the folder, but for hidden ones.
  Contents contents(const std::string &folder = "out") const
  {
    Contents all;
    for (const fs::directory_entry &entry : fs::recursive_directory_iterator(scratch.path / folder))
      if (entry.path().filename().string()[0] != '.')
        all[entry.path().lexically_relative(scratch.path / folder)] =
            entry.is_directory() ? "" : std::to_string(std::hash<std::string>()(scratch.read(entry.path())));
    return all;
  }

  Words aside(const std::string &folder = "out") const
  {
    Words names;
    for (const std::string &name : scratch.files(folder))
      if (name.rfind("earlier-", 0) == 0)
        names.push_back(name);
    return names;
  }

  void expect_power(const std::string &folder, double amperes, double hertz = 13496.34) const
  {
    const double watts = scratch.json(folder + "/summary.json").at("results").at("rod.power_W");
    EXPECT_NEAR(watts / power(amperes, hertz), 1, 1e-3) << folder;
  }

  /// Version 0.1.0 did not note whose results a folder holds.
  void make_as_released(const std::string &folder, const std::string &manifest) const
  {
    std::string names = scratch.read(folder + "/" + manifest);
    const std::string provenance = manifest + "-case";
    scratch.write(folder + "/" + manifest, names.erase(names.find(provenance), provenance.size() + 1));
    fs::remove(scratch.path / folder / provenance);
  }

  /// Starts a run that would take minutes, and sends the signal once it has made some steps in that folder.
  Outcome stop(const Words &words, int signal, const std::string &folder = "out") const
  {
    const pid_t process = start(words);
    EXPECT_TRUE(comes_true([&] { return count(scratch.read(folder + "/history.csv"), "\n") > 30; }));
    kill(process, signal);
    return finish(process);
  }

  const Words endless{"Time/Step=1 s", "Time/End=900000 s"}, brief{"Time/Step=1 s", "Time/End=2 s"};
  const Words failing{"--set", "Mesh/Tolerance=1e-9", "--set", "Mesh/Maximum unknowns=2000"};
  const std::string two = sweep(frequency, "1 kHz | 2 kHz");
};

TEST_F(KeptResults, EditingAndRunningAgainLeavesNoCopiesEvenIfTheProjectOrTheResultsMove)
{
  write_case("first/case.prm", 100);
  succeed({"first/case.prm", "--output", "first/out", "--check"});
  succeed({"first/case.prm", "--output", "first/out"});
  fs::rename(scratch.path / "first", scratch.path / "second");
  write_case("second/case.prm", 200);
  EXPECT_EQ(succeed({"second/case.prm", "--output", "second/out/"}, 2).errors, "");
  expect_power("second/out", 200);
  fs::rename(scratch.path / "second/out", scratch.path / "out");
  EXPECT_EQ(succeed(with(scratch.path / "second/case.prm", {current + std::string("=50 A peak")})).errors, "");
  expect_power("out", 50);
  EXPECT_THAT(aside(), IsEmpty());
}

TEST_F(KeptResults, TwoCasesOfOneNameKeepEachOthersLatestResults)
{
  write_case("a/case.prm", 100);
  write_case("b/case.prm", 200);
  succeed({"a/case.prm"});
  const Contents of_a = contents("output/case");
  const std::string warning = succeed({"b/case.prm", "--quiet"}, 2).errors;
  EXPECT_THAT(warning, testing::MatchesRegex("warning: [^\n]*a/case.prm[^\n]*output/case/earlier-1[^\n]*\n"));
  succeed({"b/case.prm"});
  EXPECT_EQ(contents("output/case/earlier-1"), of_a);
  succeed({"a/case.prm"});
  ASSERT_THAT(aside("output/case"), ElementsAre("earlier-2"));
  expect_power("output/case", 100);
  expect_power("output/case/earlier-2", 200);
}

TEST_F(KeptResults, AFailedRunKeepsThemUntilTheCaseIsDoneAgain)
{
  succeed(call());
  const Contents before = contents();
  expect_error(run(call(failing), 2), 1, {"Tolerance", "warning: the earlier results are now in out/earlier-1"});
  expect_error(run(call(failing)), 1, {"out/earlier-2"});
  EXPECT_EQ(contents("out/earlier-1"), before);
  scratch.write("out/earlier-2/notes.txt", "mine");
  succeed(call());
  EXPECT_THAT(aside(), ElementsAre("earlier-2"));
  EXPECT_THAT(scratch.files("out/earlier-2"), ElementsAre("notes.txt"));
}

TEST_F(KeptResults, AKilledRunHasSaidWhereTheyAreEvenIfItWentOnFromThem)
{
  for (const Words &mode : {Words{}, Words{"--resume"}})
  {
    succeed(heated_rod({}, brief));
    const Contents before = contents();
    EXPECT_THAT(stop(heated_rod(mode, endless), SIGKILL).out, HasSubstr("out/earlier-1"));
    EXPECT_EQ(contents("out/earlier-1"), before);
  }
}

TEST_F(KeptResults, AForgottenResumeLeavesTheCheckpointWhereTheRunCanGoOn)
{
  stop(heated_rod({}, endless), SIGINT);
  const Contents before = contents();
  const int reached = scratch.json("out/summary.json").at("time_s");
  EXPECT_THAT(succeed(heated_rod({}, brief)).errors, HasSubstr("--resume --output out/earlier-1"));
  succeed(heated_rod({}, brief));
  EXPECT_EQ(contents("out/earlier-1"), before);
  const Words later{"Time/Step=1 s", "Time/End=" + std::to_string(reached + 1)};
  EXPECT_THAT(succeed(heated_rod({"--resume", "--output", "out/earlier-1"}, later)).out,
              HasSubstr("from the checkpoint at " + std::to_string(reached) + " s"));
}

TEST_F(KeptResults, AnInputAmongTheResultsStaysAsItIs)
{
  succeed(call());
  const std::string edited = scratch.read("out/resolved.prm") + "# my remark\n";
  scratch.write("out/resolved.prm", edited);
  scratch.write("outer.prm", "include out/resolved.prm\n");
  for (const std::string file : {"out/resolved.prm", "out/resolved.prm", "outer.prm"})
  {
    succeed(with(file, {current + std::string("=200 A peak")}));
    EXPECT_EQ(scratch.read("out/resolved.prm"), edited);
    EXPECT_THAT(scratch.read("out/resolved-2.prm"), HasSubstr("200 A peak"));
  }
  EXPECT_THAT(aside(), testing::SizeIs(2)); // of case.prm and of resolved.prm

  // Once outer.prm does without it, it is moved aside for good.
  write_case("outer.prm", 100);
  EXPECT_THAT(succeed(with("outer.prm")).errors, HasSubstr("out/earlier-3"));
  succeed(with("outer.prm"));
  EXPECT_EQ(scratch.read("out/earlier-3/resolved.prm"), edited);
}

TEST_F(KeptResults, AResolvedInputThatWasEditedIsNotReplacedWithItsRun)
{
  for (const Words &mode : {Words{}, Words{"--resume"}})
  {
    succeed(heated_rod({}, brief));
    scratch.write("out/resolved.prm", "# mine\n");
    succeed(heated_rod(mode, brief));
    EXPECT_EQ(scratch.read("out/" + aside().at(mode.size()) + "/resolved.prm"), "# mine\n");
  }
}

TEST_F(KeptResults, ATableThatTheRunWouldReplaceIsRefusedAndAnInputAsideIsKept)
{
  succeed(call());
  scratch.write("out/history.csv", "T [C],Electrical conductivity [S/m]\n0,6e4\n100,6e4\n");
  fs::create_symlink("out/history.csv", scratch.path / "link.csv");
  const Contents before = contents();
  expect_error(run(with("case.prm", {"Material rod/Electrical conductivity=file link.csv"}), 2), 2,
               {"out/history.csv is an input", "--output"});
  EXPECT_EQ(contents(), before);

  run(call(failing));
  succeed(with("case.prm", {"Material rod/Electrical conductivity=file out/earlier-1/history.csv"}));
  EXPECT_EQ(contents("out/earlier-1"), before);
}

TEST_F(KeptResults, AFullDiskCostsNoneOfARunsOrAStudys)
{
  if (std::system("unshare -rm true 2>/dev/null") != 0)
    GTEST_SKIP() << "this system lets no user mount a file system of their own";
  // Runs on a small disk that only it sees, with so many kB left.
  scratch.write("small-disk", R"(mount -t tmpfs -o size=4m none out || exit 77
cp -a before/. out; cat /dev/zero >out/.filler 2>/dev/null; truncate -s "-$1K" out/.filler
shift; "$@"; status=$?
rm -rf out/.filler after; cp -a out after; exit $status)");
  for (const Words &words : {call(), call({sweep(frequency, "1 kHz")})})
  {
    fs::remove_all(scratch.path / "out");
    fs::remove_all(scratch.path / "before");
    succeed(words);
    fs::copy(scratch.path / "out", scratch.path / "before", fs::copy_options::recursive);
    for (const int room : {0, 8, 16, 60, 400})
    {
      variables = "unshare -rm sh small-disk " + std::to_string(room);
      const Outcome outcome = run(words);
      variables.clear();
      if (outcome.status == 0)
      {
        EXPECT_EQ(room, 400);
        continue;
      }
      const bool is_refused = outcome.status == 2;
      EXPECT_THAT(outcome.errors, HasSubstr("No space left"));
      EXPECT_THAT(outcome.errors, HasSubstr(is_refused ? "as they were" : "out/earlier-1")) << room;
      EXPECT_EQ(contents(is_refused ? "after" : "after/earlier-1"), contents("before")) << room;
    }
  }
}

TEST_F(KeptResults, ThoseOfVersion010NameNoCaseAndAreKeptForGood)
{
  succeed(call());
  make_as_released("out", ".eddyheat-run");
  const Contents of_run = contents();
  EXPECT_THAT(succeed(call()).errors, HasSubstr("out/earlier-1"));
  succeed(call());
  EXPECT_EQ(contents("out/earlier-1"), of_run);

  const Words study = call({sweep(frequency, "1 kHz"), "--output", "study"});
  succeed(study);
  make_as_released("study", ".eddyheat-study");
  make_as_released("study/Frequency=1kHz", ".eddyheat-run");
  const Contents of_study = contents("study");
  EXPECT_THAT(succeed(study).errors, HasSubstr("study/earlier-1"));
  EXPECT_EQ(contents("study/earlier-1"), of_study);
}

TEST_F(KeptResults, ARefusedStudyLeavesTheFolderAsItWas)
{
  const std::string goal = "--seek=rod.power_W=1 kW", vary = std::string("--vary=") + current;
  succeed(call({two}));
  const Contents before = contents();
  for (const Words &refused :
       {Words{"--seek=rod.powr_W=1", vary}, Words{two, "--memory=10MB"},
        Words{two, "--resume", "--set", "Probe far/Point=500, 0"}, Words{two, "--resume", "--set", "Mesh/Tolerence=1"}})
  {
    expect_error(run(call(refused), refused[1] == vary ? 2 : 1), 2, {});
    EXPECT_EQ(contents(), before) << refused[1];
  }
  EXPECT_EQ(count(succeed(call({two, "--resume"})).out, ": kept"), 2);

  succeed(call({goal, vary, "--output", "seek"}));
  const Contents of_seek = contents("seek");
  expect_error(run(call({"--seek=rod.powr_W=1", vary, "--output", "seek", "--resume"})), 2, {"no such result"});
  EXPECT_EQ(contents("seek"), of_seek);
  EXPECT_TRUE(fs::exists(scratch.path / "seek/found/summary.json"));
}

TEST_F(KeptResults, AStudyReplacesOnlyOneWhoseVariantsItHasAllDoneAgain)
{
  succeed(call({sweep(frequency, "1 kHz")}));
  write_case("case.prm", 200);
  EXPECT_EQ(succeed(call({two}), 2).errors, "");
  const Contents before = contents();
  EXPECT_THAT(aside(), IsEmpty());
  EXPECT_THAT(succeed(call({sweep(frequency, "2 kHz")})).errors, HasSubstr("out/earlier-1"));
  EXPECT_EQ(contents("out/earlier-1"), before);

  Words fails = failing;
  fails.push_back(sweep(frequency, "2 kHz"));
  expect_error(run(call(fails)), 1, {"out/earlier-2"});
  expect_power("out/earlier-2/Frequency=2kHz", 200, 2000);
  succeed(call({two}));
  EXPECT_THAT(aside(), IsEmpty());

  write_case("b/case.prm", 100);
  EXPECT_THAT(succeed(call({two}, "b/case.prm")).errors, HasSubstr("another case"));
  expect_power("out/earlier-1/Frequency=1kHz", 200, 1000);
}

TEST_F(KeptResults, ASeekReplacesOnlyTheSeekOfTheSameGoal)
{
  const auto seek = [&](const std::string &goal) { succeed(call({"--seek=rod.power_W=" + goal, "--vary", current})); };
  seek("1 kW");
  write_case("case.prm", 200);
  seek("1 kW");
  EXPECT_THAT(aside(), IsEmpty());
  seek("2 kW");
  EXPECT_NEAR(scratch.json("out/earlier-1/found/summary.json").at("results").at("rod.power_W"), 1000, 1);
  EXPECT_NEAR(scratch.json("out/found/summary.json").at("results").at("rod.power_W"), 2000, 2);
}

TEST_F(KeptResults, ResumingLosesNoFinishedRunToAShorterListOrToOtherSettings)
{
  succeed(call({two}));
  const Contents dropped = contents("out/Frequency=1kHz");
  EXPECT_THAT(succeed(call({sweep(frequency, "2 kHz"), "--resume"})).out, HasSubstr("leaves out 1 finished run"));
  EXPECT_EQ(contents("out/Frequency=1kHz"), dropped);
  EXPECT_EQ(count(succeed(call({two, "--resume"})).out, ": kept"), 2);
  EXPECT_THAT(aside(), IsEmpty());

  const Contents before = contents();
  EXPECT_THAT(succeed(call({two, "--resume", "--set", current + std::string("=1 A peak")})).errors,
              HasSubstr("out/earlier-1"));
  EXPECT_EQ(contents("out/earlier-1"), before);
}

TEST_F(KeptResults, AnInterruptedStudyCanGoOnAfterAForgottenResume)
{
  const std::string one = sweep(frequency, "1 kHz");
  stop(heated_rod({one}, endless), SIGINT, "out/Frequency=1kHz");
  const Contents before = contents();
  EXPECT_THAT(succeed(heated_rod({one}, brief)).errors, HasSubstr("--resume --output out/earlier-1"));
  EXPECT_EQ(contents("out/earlier-1"), before);
  EXPECT_THAT(scratch.files("out/earlier-1/Frequency=1kHz"), Contains("checkpoint"));
}

TEST_F(KeptResults, RunsStudiesAndChecksShareAFolderWithoutLoss)
{
  const Words study = call({sweep(frequency, "1 kHz")}), by_hand = call({"--output", "out/Frequency=1kHz"});
  succeed(call());
  succeed(study);
  expect_power("out", 100);
  succeed(call());
  EXPECT_THAT(aside(), IsEmpty());

  EXPECT_THAT(succeed(by_hand).errors, HasSubstr("out/Frequency=1kHz/earlier-1"));
  expect_power("out/Frequency=1kHz/earlier-1", 100, 1000);
  EXPECT_THAT(succeed(study).errors, HasSubstr("out/earlier-1"));
  expect_power("out/earlier-1/Frequency=1kHz", 100);

  // Even a run that has lost its summary is none of a check's business.
  fs::remove(scratch.path / "out/Frequency=1kHz/summary.json");
  const Contents before = contents();
  succeed(call({sweep(frequency, "1 kHz"), "--check"}));
  succeed(call({"--check"}));
  EXPECT_THAT(contents(), testing::IsSupersetOf(before));
}
} // namespace eddyheat

#include <command/studies/studies.h>

#include <eddyheat/command/studies/study_folder.h>
#include <eddyheat/command/studies/variant.h>

namespace eddyheat
{
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using Sweeps = Studies;

TEST_F(Sweeps, TheTableHasTheBesselSolutionForEachCombinationOnAnyNumberOfRanks)
{
  const Words words = rod({sweep(frequency, "1 kHz..100 kHz:2"), sweep(current, "100 A peak | 0.3 kA peak")});
  const Outcome outcome = run(words);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.errors, "");
  EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr("[4/4] "), HasSubstr("rod.power_W"), Not(HasSubstr("\r"))));
  EXPECT_THAT(column("Electromagnetics/Frequency [kHz]"), ElementsAre("1", "1", "100", "100"));
  std::vector<Row> rows = table("sweep.csv");
  for (std::size_t k = 0; k < rows.size(); ++k)
  {
    const double amperes = number(rows[k], "Coil solenoid/Current [A peak]"), watts = number(rows[k], "rod.power_W");
    EXPECT_EQ(amperes, k % 2 == 0 ? 100 : 300);
    EXPECT_NEAR(watts / power(amperes, 1000 * number(rows[k], "Electromagnetics/Frequency [kHz]")), 1, 1e-3);
    EXPECT_NEAR(watts / number(rows[k - k % 2], "rod.power_W"), k % 2 == 0 ? 1 : 9, 1e-8);
    EXPECT_EQ(scratch.json("out/" + rows[k].at("folder") + "/summary.json").at("results").at("rod.power_W"), watts);
  }

  const Outcome shared = run(words, 2);
  EXPECT_EQ(shared.status, 0) << shared.errors;
  EXPECT_EQ(count(shared.out, ": done\n"), 4);
  std::vector<Row> again = table("sweep.csv");
  for (std::vector<Row> *some : {&rows, &again})
    for (Row &row : *some)
      row.erase("run.peak_memory_MB");
  EXPECT_EQ(again, rows);
}

TEST_F(Sweeps, OneConstantMovesTheRodAndItsWinding)
{
  const Words moved{"Constants/a=60 mm", "Region rod/Radius={a}", "Region winding/Radius={a + 5 mm}, {a + 9 mm}"};
  EXPECT_EQ(run(rod({sweep("Constants/a", "20 mm | 8 cm")}, moved)).status, 0);
  const std::vector<Row> rows = table("sweep.csv");
  EXPECT_NEAR(number(rows.at(0), "rod.power_W") / power(300, 13496.34, 0.02), 1, 1e-3);
  EXPECT_NEAR(number(rows.at(1), "rod.power_W") / power(300, 13496.34, 0.08), 1, 1e-3);
}

TEST_F(Sweeps, ItGoesOnPastVariantsThatAreRefusedOrFail)
{
  const Outcome outcome =
      run(rod({sweep("Mesh/Tolerance", "-1 | 1e-9 | 0.01"), "--jobs", "1"}, {"Mesh/Maximum unknowns=2000"}));
  expect_error(outcome, 1, {"of 3 variants, 2 failed", "warning: Tolerance = -1: --sweep: Mesh/Tolerance"});
  EXPECT_THAT(column("status"), ElementsAre("refused", "failed", "done"));
  EXPECT_THAT(column("message"), ElementsAre(HasSubstr("Mesh/Tolerance"), HasSubstr("unknowns"), ""));
  EXPECT_THAT(column("rod.power_W"), ElementsAre("nan", "nan", Not("nan")));
  EXPECT_THAT(column("folder"), ElementsAre("", "Tolerance=1e-9", "Tolerance=0.01"));
}

TEST_F(Sweeps, WhatCannotWorkIsRefusedBeforeAnythingIsWritten)
{
  expect_error(run(rod({sweep(current, "1 A | 2 A")})), 2, {"rms", "all other variants are refused"});
  EXPECT_THAT(scratch.files(), testing::IsEmpty());
  EXPECT_THAT(refusal(rod({sweep("Coil solenoid/Curent", "1 | 2")})),
              testing::MatchesRegex("--sweep: Coil solenoid/Curent.*'Current'.*"));
  EXPECT_THAT(refusal(rod({sweep(frequency, "1..2:100"), sweep(current, "1..2 A rms:51")})), HasSubstr("at most 5000"));
  EXPECT_THAT(refusal(rod({sweep(frequency, "1 | 2"), "--jobs", "0"})), HasSubstr("whole number"));
  EXPECT_THAT(refusal(rod({"--jobs", "2"})), HasSubstr("single run"));
  EXPECT_THAT(refusal(rod({sweep(frequency, "10 | 20 | 30 kHz")})), HasSubstr("'10' has no unit"));
  EXPECT_EQ(refusal(rod({sweep("Title", "10 | 30 kHz")})), "");
}

TEST_F(Sweeps, AStudyDoesNotClearAwayItsOwnInput)
{
  run(rod({sweep(frequency, "1 kHz")}));
  const std::string before = scratch.read("out/sweep.csv");
  expect_error(run({"out/Frequency=1kHz/resolved.prm", sweep(frequency, "2 kHz"), "--output", "out"}), 2,
               {"resolved.prm", "--output"});
  EXPECT_EQ(scratch.read("out/sweep.csv"), before);
  EXPECT_THAT(scratch.files("out/Frequency=1kHz"), testing::Contains("resolved.prm"));
}

TEST_F(Sweeps, HostileValuesStayTextAndStayInTheFolder)
{
  const std::string script = "</script><img src=x onerror=alert(1)>", lengthy(400, 'x');
  const Outcome outcome = run(rod({sweep("Title", "=1+1 | @1+1 | ../../up, and out | " + script + " | " + lengthy)}));
  EXPECT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(column("Title"), ElementsAre("'=1+1", "'@1+1", "../../up, and out", script, lengthy));
  EXPECT_THAT(scratch.read("out/sweep.html"), Not(HasSubstr("<img")));
  EXPECT_THAT(scratch.files(), ElementsAre("out"));
  EXPECT_EQ(scratch.files("out").size(), 7U);
  EXPECT_THAT(column("folder"), testing::Each(testing::MatchesRegex("Title=[A-Za-z0-9_+]{1,44}")));
  EXPECT_EQ(scratch.json("out/" + column("folder").at(1) + "/summary.json").at("title"), "@1+1");
}

TEST_F(Sweeps, AnotherSweepMovesTheOldOnesFilesAsideAndNoOthers)
{
  run(rod({sweep(frequency, "1 | 2")}));
  scratch.write("out/Frequency=2/notes.txt", "mine");
  scratch.write("out/Frequency=9/summary.json", "mine");
  EXPECT_EQ(run(rod({sweep(frequency, "3")})).status, 0);
  EXPECT_THAT(scratch.files("out"),
              ElementsAre("Frequency=2", "Frequency=3", "Frequency=9", "earlier-1", "sweep.csv", "sweep.html"));
  EXPECT_THAT(scratch.files("out/Frequency=2"), ElementsAre("notes.txt"));

  expect_error(run(rod({sweep(frequency, "9")})), 2, {"Frequency=9/summary.json"});
  EXPECT_EQ(scratch.read("out/Frequency=9/summary.json"), "mine");
  std::filesystem::create_directory_symlink(scratch.path, scratch.path / "out/Frequency=4");
  expect_error(run(rod({sweep(frequency, "4 | 5")})), 2, {"Frequency=4", "link"});
  scratch.write("out/seek.csv", "mine");
  expect_error(run(rod({"--seek=rod.power_W=1", "--vary", current})), 2, {"seek.csv"});
}

TEST_F(Sweeps, ResumingKeepsWhatIsDoneAmongOtherValues)
{
  run(rod({sweep(frequency, "2 kHz | 3 kHz")}));
  const auto before = written("Frequency=2kHz");
  const Outcome longer = run(rod({sweep(frequency, "1 kHz | 2 kHz"), "--resume"}));
  EXPECT_EQ(longer.status, 0) << longer.errors;
  EXPECT_EQ(written("Frequency=2kHz"), before);
  EXPECT_THAT(scratch.files("out"),
              ElementsAre("Frequency=1kHz", "Frequency=2kHz", "Frequency=3kHz", "sweep.csv", "sweep.html"));
  EXPECT_NEAR(number(table("sweep.csv").at(1), "rod.power_W") / power(300, 2000), 1, 1e-3);
}

TEST_F(Sweeps, AFileThatIsMissingForAMomentCostsNoFinishedRun)
{
  const std::string table = "T [C],Electrical conductivity [S/m]\n0,6e4\n100,6e4\n";
  const Words both = rod({sweep("Material rod/Electrical conductivity", "5e4 | file sigma.csv"), "--resume"});
  scratch.write("sigma.csv", table);
  EXPECT_EQ(run(both).status, 0);
  std::filesystem::remove(scratch.path / "sigma.csv");
  EXPECT_EQ(run(both).status, 1);
  scratch.write("sigma.csv", table);
  EXPECT_EQ(count(run(both).out, ": kept"), 2);
}

TEST(ResumedVariant, OnlyAnUnfitCheckpointIsGivenUp)
{
  EXPECT_TRUE(
      design::refuses_checkpoint({2, "", "error: it is damaged. Leave out --resume to run the case from its start."}));
  EXPECT_FALSE(design::refuses_checkpoint({2, "", "error: the machine has no memory left."}));
}

TEST_F(Sweeps, AResumedVariantGoesOnFromItsCheckpointUnlessItsPhysicsHasChanged)
{
  const auto times = [this](const Words &settings)
  {
    const Outcome outcome = run(heated_rod({sweep(frequency, "9 kHz"), "--resume"}, settings));
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return scratch.columns("out/Frequency=9kHz/history.csv")["time_s"];
  };
  times({"Time/End=1.2345 s"});
  // No run from the start would stop at the earlier End.
  EXPECT_THAT(times({"Time/End=3 s"}), testing::IsSupersetOf({1.2345, 3.0}));
  EXPECT_THAT(times({"Time/End=4 s", "Coil solenoid/Current=900 A peak"}), Not(testing::Contains(1.2345)));
  EXPECT_NEAR(number(table("sweep.csv").at(0), "rod.temperature_mean_C") - 20,
              4 * power(900, 9000) / (heat_capacity * pi * radius * radius * height), 0.1);
}

TEST_F(Sweeps, AnotherMeshFileIsAnotherInputButAnotherCommentIsNot)
{
  const auto identity = [this](const std::string &mesh, const std::string &comment)
  {
    scratch.write("part.msh", mesh);
    scratch.write("part.prm", "include " + example("nafems-t4") + "\n# " + comment +
                                  "\nsubsection Region plate\nset Groups = 1\nset Shape =\nset X =\nset Y =\nend\n");
    const Arguments arguments =
        parse_arguments({scratch.path / "part.prm", "--set=Mesh/File=part.msh", sweep("Title", "a")});
    const design::Run planned = design::variants_of(arguments).at(0).runs().at(0);
    EXPECT_EQ(planned.outcome.message, "");
    return planned.resolved + planned.fingerprint;
  };
  EXPECT_EQ(identity("first", "a remark"), identity("first", "another"));
  EXPECT_NE(identity("first", "a remark"), identity("second", "a remark"));
}

TEST_F(Sweeps, ARunWhoseInputChangedMeanwhileIsNotTakenForThePlannedOne)
{
  scratch.write("part.prm", "include " + example("nafems-t4") +
                                "\nsubsection Region plate\nset Groups = 1\nset Shape =\nset X =\nset Y =\nend\n");
  scratch.write("part.msh", "first");
  const Arguments arguments = parse_arguments(
      {scratch.path / "part.prm", "--set=Mesh/File=part.msh", sweep("Title", "a"), "--output", scratch.path / "out"});
  const std::vector<design::Variant> variants = design::variants_of(arguments);
  const design::Run &planned = variants.at(0).runs().at(0);
  design::StudyFolder folder(arguments, variants, {});
  std::filesystem::create_directories(folder.path() / planned.folder);
  scratch.write("out/Title=a/summary.json", R"({"status": "done", "warnings": [], "results": {}})");

  scratch.write("out/Title=a/resolved.prm", planned.resolved + "set Title = b\n");
  EXPECT_THAT(folder.accept(planned).message, HasSubstr("changed while the study ran"));
  scratch.write("out/Title=a/resolved.prm", planned.resolved);
  EXPECT_EQ(folder.accept(planned).status, design::Status::done);
  scratch.write("part.msh", "second");
  EXPECT_THAT(folder.accept(planned).message, HasSubstr("changed while the study ran"));
}

TEST_F(Sweeps, ACheckMeshesEachVariantAndLeavesResultsAlone)
{
  run(rod({sweep(frequency, "1 kHz")}));
  const std::string before = scratch.read("out/sweep.csv");
  const Outcome outcome = run(rod({sweep(frequency, "4 kHz | 16 kHz | -1 Hz"), "--check"}));
  expect_error(outcome, 1, {"Frequency = -1"});
  // 1 / sqrt(pi f mu0 sigma)
  EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr("32.8 mm"), HasSubstr("16.4 mm")));
  EXPECT_THAT(scratch.files("out/Frequency=4kHz"),
              testing::AllOf(testing::Contains("mesh.vtu"), Not(testing::Contains("summary.json"))));
  EXPECT_EQ(scratch.read("out/sweep.csv"), before);
  EXPECT_EQ(run(rod({sweep(frequency, "1 kHz"), "--check"})).status, 0);
  EXPECT_THAT(scratch.files("out"), ElementsAre("Frequency=1kHz", "sweep.csv", "sweep.html"));
  EXPECT_EQ(scratch.json("out/Frequency=1kHz/summary.json").at("status"), "done");
}
} // namespace eddyheat

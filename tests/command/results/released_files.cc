// The files in released/ are those of version 0.1.0, and are never changed or made anew: users have such files.
#include <command/program.h>

namespace eddyheat
{
using testing::HasSubstr;

class ReleasedFiles : public Program
{
protected:
  /// Goes on from the case's checkpoint, which is at `time`. Compares with the released program's unbroken run: to
  /// half of the case's Heat/Tolerance, and the `shares` to its Mesh/Tolerance.
  void expect_unbroken_results(const std::string &name, const std::string &time, int n_ranks, const Words &shares,
                               const std::map<std::string, double> &margins) const
  {
    scratch.write("out/checkpoint", scratch.read(folder + name + ".checkpoint"));
    const Outcome outcome = run({folder + name + ".prm", "--output", "out", "--resume"}, n_ranks);
    ASSERT_EQ(outcome.status, 0) << outcome.errors;
    EXPECT_THAT(outcome.out, HasSubstr("from the checkpoint at " + time));
    EXPECT_THAT(outcome.out, testing::Not(HasSubstr("Starting again")));
    EXPECT_THAT(scratch.columns("out/history.csv")["time_s"], testing::IsSupersetOf({0.0, std::stod(time)}));

    const nlohmann::json unbroken = scratch.json(folder + name + ".json").at("results");
    const nlohmann::json resumed = scratch.json("out/summary.json").at("results");
    for (const std::string result : {"rod.temperature_mean_C", "skin.temperature_C", "skin.temperature_peak_C",
                                     "core.temperature_C", "core.temperature_peak_C"})
      EXPECT_NEAR(resumed.at(result), unbroken.at(result), 5) << result;
    for (const std::string &result : shares)
      EXPECT_NEAR(resumed.at(result).get<double>() / unbroken.at(result).get<double>(), 1, 0.02) << result;
    for (const auto &[result, margin] : margins)
      EXPECT_NEAR(resumed.at(result), unbroken.at(result), margin) << result;
  }

  const std::string folder = EDDYHEAT_SOURCE_DIR "/tests/command/released/";
};

TEST_F(ReleasedFiles, EveryExampleIsRead)
{
  int n_read = 0;
  for (const std::filesystem::directory_entry &entry : std::filesystem::directory_iterator(folder + "examples"))
  {
    if (entry.path().extension() != ".prm")
      continue;
    ++n_read;
    // Its mesh takes half a minute. A run looks for its checkpoint only after it has accepted the input.
    if (entry.path().stem() == "shaft-in-helix")
      expect_error(run({entry.path(), "--resume"}), 2, {"there is no checkpoint"});
    else
    {
      const Outcome outcome = run({entry.path(), "--check"});
      EXPECT_EQ(outcome.status, 0) << entry.path() << outcome.errors;
    }
  }
  EXPECT_EQ(n_read, 23);
}

TEST_F(ReleasedFiles, ASaturatedLibrarySteelGoesOnFromItsCheckpoint)
{
  expect_unbroken_results("saturating", "0.3 s", 1, {"rod.power_W", "coil.inductance_H", "run.energy_J"}, {});
}

TEST_F(ReleasedFiles, ACheckpointKeepsItsMaterialsAndItsHarmonicsButAcceptsNoChange)
{
  scratch.write("out/checkpoint", scratch.read(folder + "saturating.checkpoint"));
  const auto resume = [&](const std::string &setting)
  {
    return run(
        {folder + "saturating.prm", "--output", "out", "--resume", "--set", "Time/Report at=", "--set", setting});
  };
  expect_error(resume("Material C45/Coercive field=900 A/m"), 2, {"is of another case", "Coercive field"});
  expect_error(resume("Electromagnetics/Harmonics=1, 3"), 2, {"is of another case", "Harmonics was '1'"});

  // The second time it goes on from this version's checkpoint.
  for (const std::string end : {"0.31 s", "0.32 s"})
  {
    const Outcome outcome = resume("Time/End=" + end);
    ASSERT_EQ(outcome.status, 0) << outcome.errors;
    EXPECT_THAT(outcome.out,
                testing::AllOf(HasSubstr("checkpoint's Material C45"), HasSubstr("checkpoint's Harmonics = 1")));
    EXPECT_THAT(scratch.read("out/resolved.prm"),
                testing::AllOf(HasSubstr("Curie factor"), testing::Not(HasSubstr("Curie temperature")),
                               testing::ContainsRegex("Harmonics += 1")));
  }
}

TEST_F(ReleasedFiles, AStudyKeepsRunsWithTheOldDefaultOfHarmonicsOnlyIfNothingSaturates)
{
  for (const std::string permeability : {"1", "formula 1 + 1e6/(H + 1e4)"})
  {
    std::filesystem::remove_all(scratch.path / "out");
    const auto study = [&](const Words &more)
    {
      Words arguments{folder + "examples/long-cylinder.prm",
                      "--output",
                      "out",
                      "--sweep",
                      "Electromagnetics/Frequency=1 kHz | 2 kHz",
                      "--set",
                      "Material rod/Relative permeability=" + permeability};
      arguments.insert(arguments.end(), more.begin(), more.end());
      return run(arguments);
    };
    ASSERT_EQ(study({"--set", "Electromagnetics/Harmonics=1"}).status, 0);
    const Outcome resumed = study({"--resume"});
    EXPECT_EQ(resumed.status, 0) << resumed.errors;
    EXPECT_THAT(resumed.out, HasSubstr(permeability == "1" ? "2 kHz: kept" : "2 kHz: done"));
  }
}

TEST_F(ReleasedFiles, AHardeningRunGoesOnFromTheMiddleOfItsQuench)
{
  expect_unbroken_results("hardening", "6 s", 2, {"run.energy_J", "run.heat_lost_J"},
                          {{"skin.martensite_fraction", 0.01},
                           {"core.pearlite_fraction", 0.01},
                           {"skin.hardness_HV", 5},
                           {"rod.case_depth_median_m", 1e-4}});
}
} // namespace eddyheat

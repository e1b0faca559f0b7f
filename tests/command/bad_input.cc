#include <command/program.h>

namespace eddyheat
{
class BadInput : public Program
{
protected:
  /// Expects that the billet with this setting is refused before anything is written.
  void expect_refusal(const std::string &setting, const Words &words, int n_ranks = 1) const
  {
    expect_error(run(with(example("billet"), {setting}), n_ranks), 2, words);
    EXPECT_THAT(scratch.files(), testing::IsEmpty());
  }
};

TEST_F(BadInput, AnUnknownEntryIsRefusedWithFileLineAndTheNearestName)
{
  scratch.write("case.prm",
                "include " + example("billet") + "\nsubsection Electromagnetics\n  set Frequncy = 1 kHz\nend\n");
  expect_error(run(with("case.prm")), 2, {"case.prm:3", "Frequncy", "Frequency"});
}

TEST_F(BadInput, AnUnknownRegionIsRefused)
{
  expect_refusal("Heat/Regions=bilet", {"Heat/Regions", "bilet"});
}

TEST_F(BadInput, AWrongUnitIsRefused)
{
  expect_refusal("Electromagnetics/Frequency=10 mm", {"Frequency", "mm"});
}

TEST_F(BadInput, AMissingPropertyIsRefused)
{
  expect_refusal("Material stainless/Density=", {"stainless", "Density"});
}

TEST_F(BadInput, ANegativePropertyIsRefused)
{
  expect_refusal("Material stainless/Density=-1", {"Density"});
}

TEST_F(BadInput, ACurrentWithoutRmsOrPeakIsRefusedOnceOnTwoRanks)
{
  expect_refusal("Coil inductor/Current=1000 A", {"Current", "rms", "peak"}, 2);
}

TEST_F(BadInput, AnEmptyRegionIsRefused)
{
  expect_refusal("Region billet/Z=50, 50", {"Region billet"});
}

TEST_F(BadInput, AWhollyCoveredRegionIsRefused)
{
  const Words cover{"Region cover/Shape=cylinder", "Region cover/Radius=22", "Region cover/Z=-60, 60",
                    "Region cover/Material=air"};
  expect_error(run(with(example("billet"), cover)), 2, {"billet.prm:", "Region billet", "cover"});
}

TEST_F(BadInput, AProbeOutsideTheMeshIsRefusedOnceOnTwoRanksAndEarlierResultsStay)
{
  results(with(example("long-cylinder")));
  const std::string summary = scratch.read("out/summary.json");
  const std::set<std::string> files = scratch.files("out");
  expect_error(run(with(example("long-cylinder"), {"Probe far/Point=500, 0"}), 2), 2, {"Probe far"});
  EXPECT_EQ(scratch.read("out/summary.json"), summary);
  EXPECT_EQ(scratch.files("out"), files);
}

TEST_F(BadInput, AnIncludeThatLoopsIsRefused)
{
  scratch.write("a.prm", "include b.prm\n");
  scratch.write("b.prm", "\ninclude a.prm\n");
  expect_error(run(with("a.prm")), 2, {"b.prm:2", "a.prm"});
}
} // namespace eddyheat

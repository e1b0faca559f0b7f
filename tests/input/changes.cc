#include <eddyheat/input/input_changes.h>

#include <output/scratch_folder.h>

#include <gmock/gmock.h>

namespace eddyheat
{
namespace
{
using testing::HasSubstr;

const std::string billet_file = EDDYHEAT_SOURCE_DIR "/prm/billet.prm";

std::string change_by(const std::vector<std::string> &settings)
{
  return change_of_physics(input_fingerprint(read_case(billet_file)), read_case(billet_file, settings)).value_or("");
}

TEST(ChangeOfPhysics, ThereIsNoneInWhatOnlyBearsOnTheRest)
{
  EXPECT_EQ(change_by({"Title=other", "Time/End=2 min", "Time/Report at=90 s", "Output/Snapshots=3",
                       "Mesh/Maximum unknowns=1000000", "Heat/Tolerance=1 K"}),
            "");
}

TEST(ChangeOfPhysics, ThereIsNoneInAnotherUnitOrInSayingWhatIsMeant)
{
  EXPECT_EQ(change_by({"Electromagnetics/Frequency=10000", "Material stainless/Density=7.9 g/cm^3",
                       "Region billet/Radius=2 cm", "Heat/Initial temperature=68 °F",
                       "Material stainless/Curie factor=1", "Region billet/May melt=true"}),
            "");
  for (const std::string other :
       {"Electromagnetics/Frequency=10", "Region billet/Radius=20 cm", "Heat/Initial temperature=20 K",
        "Coil inductor/Current=1000 A peak", "Material stainless/Curie factor=0.5"})
    EXPECT_THAT(change_by({other}), HasSubstr(other.substr(0, other.find('='))));
}

TEST(ChangeOfPhysics, ItNamesTheEntryWithBothValues)
{
  EXPECT_EQ(change_by({"Material stainless/Density=7800"}), "Material stainless/Density was '7900' and is now '7800'");
  EXPECT_EQ(change_by({"Time/Step=1 s"}), "Time/Step was not given and is now '1 s'");
  EXPECT_THAT(change_by({"Time/End=steady state"}), HasSubstr("Time/End"));
  EXPECT_THAT(change_by({"Probe more/Point=1, 1"}), HasSubstr("more"));
}

TEST(ChangeOfPhysics, ADefaultThatAnEarlierVersionDidNotWriteIsNone)
{
  const Input input = read_case(billet_file);
  InputFingerprint earlier = input_fingerprint(input);
  const std::size_t line = earlier.resolved.find("  set Waveform");
  earlier.resolved.erase(line, earlier.resolved.find('\n', line) - line);
  EXPECT_FALSE(change_of_physics(earlier, input));
}

TEST(ChangeOfPhysics, ASolidCountsByItsFilesContentsAndNotByItsPlace)
{
  const ScratchFolder scratch;
  const auto with_file = [&](const std::string &name, const std::string &text)
  {
    scratch.write(name, text);
    return read_case(EDDYHEAT_SOURCE_DIR "/prm/shaft-in-helix.prm",
                     {"Region shaft/File=" + (scratch.path / name).string()});
  };
  const InputFingerprint earlier = input_fingerprint(with_file("a.step", "one solid"));
  std::filesystem::remove(scratch.path / "a.step");
  EXPECT_FALSE(change_of_physics(earlier, with_file("b.step", "one solid")));
  EXPECT_THAT(change_of_physics(earlier, with_file("a.step", "one Solid")).value_or(""),
              HasSubstr("a.step has changed"));
}

TEST(ChangeOfPhysics, WhatAScriptReadsCountsToo)
{
  const ScratchFolder scratch;
  scratch.write("part.geo", "Include \"sizes.inc\";\n");
  scratch.write("sizes.inc", "a() = ShapeFromFile( \"a.step\" );\nInclude \"part.geo\";\n");
  scratch.write("a.step", "one solid");
  const Input input = read_case(EDDYHEAT_SOURCE_DIR "/prm/nafems-t4.prm",
                                {"Mesh/File=" + (scratch.path / "part.geo").string(), "Region plate/Groups=1",
                                 "Region plate/Shape=", "Region plate/X=", "Region plate/Y="});
  const InputFingerprint earlier = input_fingerprint(input);
  EXPECT_FALSE(change_of_physics(earlier, input));
  scratch.write("a.step", "another");
  EXPECT_THAT(change_of_physics(earlier, input).value_or(""), HasSubstr("a.step has changed"));
}

TEST(ChangeOfPhysics, AMotionFromAFileCountsByItsRows)
{
  const ScratchFolder scratch;
  for (const auto &[entry, unit] : {std::pair<std::string, std::string>{"Position", "mm"}, {"Velocity", "mm/s"}})
  {
    const auto with_row = [&, entry = entry, unit = unit](const std::string &row)
    {
      scratch.write("a.csv", "t [s],z [" + unit + "]\n0,0\n" + row);
      return read_case(billet_file, {"Air/Model=boundary elements",
                                     "Coil inductor/" + entry + "=file " + (scratch.path / "a.csv").string()});
    };
    const InputFingerprint earlier = input_fingerprint(with_row("10,2"));
    EXPECT_THAT(change_of_physics(earlier, with_row("10,-5")).value_or(""), HasSubstr("10 s: 2 " + unit));
  }
}
} // namespace
} // namespace eddyheat

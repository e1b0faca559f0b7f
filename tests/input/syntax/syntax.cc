#include <input/examples.h>

#include <rapidcheck.h>

namespace eddyheat
{
namespace
{
TEST(Syntax, AByteOrderMarkAndAnyLineEndingsChangeNothing)
{
  for (const char *ending : {"\r\n", "\r"})
  {
    std::string text = "\xEF\xBB\xBF";
    for (const char c : billet)
      text += c == '\n' ? ending : std::string(1, c);
    EXPECT_EQ(read_case_text(text).resolved, read_case_text(billet).resolved);
    expect_refused(text + "nonsense", {}, {"input:43:"});
  }
}

TEST(Syntax, ABackslashContinuesALineButNotAComment)
{
  EXPECT_EQ(read_case_text("set Title = one \\\n   two\n" + billet).problem.title, "one two");
  EXPECT_EQ(read_case_text("# see C:\\\nset Title = kept # D:\\\n" + billet).problem.title, "kept");
}

TEST(Syntax, BracesSkipNoCheck)
{
  EXPECT_EQ(billet_with({"Title={a|b}"}).title, "{a|b}");
  expect_setting_refused("Mesh/Refinement={none|uniform}", "unknown choice");
  expect_setting_refused("Coil inductor/Turns={1|2}", "cannot go on with '|2'");
}

TEST(Syntax, NamesMayHoldSpacesAndOddCharacters)
{
  const Input input = read_case_text(billet + "subsection Probe\tà  1.5/value {x}\n set Point = 1, 2\nend\n");
  EXPECT_EQ(input.problem.probes.back().name, "à 1.5/value {x}");
  EXPECT_EQ(read_case_text(input.resolved, {"Probe à 1.5/value {x}/Point=3, 2"}).problem.probes.back().point[0], 0.003);
}

TEST(Syntax, AnEntryTwiceInOneFileIsRefusedWithBothLines)
{
  expect_refused(billet + "subsection Time\nset End = 1\nend\n", {}, {"input:44: Time/End", "twice", "line 38"});
}

TEST(Syntax, MalformedLinesAreRefusedWithTheirNumber)
{
  expect_refused(billet + "Title = x\n", {}, {"input:43", "cannot understand"});
  expect_refused(billet + "set Title x\n", {}, {"input:43", "set ENTRY = VALUE"});
  expect_refused(billet + "end\n", {}, {"input:43", "closes no section"});
  expect_refused(billet + "subsection\n", {}, {"input:43", "no title"});
  expect_refused(billet + "include\n", {}, {"input:43", "names no file"});
  expect_refused(billet + "subsection Mesh\n\n", {}, {"input:43: Mesh", "never closed"});
  expect_refused(billet + "subsection Mesh\nsubsection Air\n", {}, {"input:44", "inside the section 'Mesh'"});
}

TEST(Lists, OneThatMayBeADecimalCommaIsWarnedOf)
{
  EXPECT_TRUE(
      mentions(read_case(EDDYHEAT_SOURCE_DIR "/prm/shaft-in-helix.prm", {"Region tube/Section=6,5"}).warnings.at(0),
               {"'6,5'", "a width and a height"}));
  expect_warning({"Time/Report at=2,5"}, {"'2,5'", "two times"});
  expect_warning({"Region billet/Radius=2,5"}, {"'2,5'", "inner and an outer", "point"});
  EXPECT_TRUE(read_case_text(billet, {"Region billet/Radius=2, 5"}).warnings.empty());
}

TEST(Lists, AUnitOnSomeNumbersOnlyIsRefused)
{
  for (const std::string setting :
       {"Material steel/Resistivity=table 20 C: 72; 800 C: 110 uohm cm",
        "Material steel/Resistivity=table 20 C: 72 uohm cm; 800 C: 110",
        "Material steel/Resistivity=table 20 C: 72; 500 C: 90 uohm cm; 800 C: 1.1e-6 ohm m",
        "Material steel/B-H curve=table 1 kA/m: 12; 9 kA/m: 17 kG",
        "Material steel/Relative permeability=table 1 kA/m: 900; 9 kA/m: 15000 %",
        "Coil inductor/Current=table 0 s: 1; 5 s: 2 kA rms", "Coil inductor/Current=table 0: 1; 1: 2; 2 min: 3 rms",
        "Coil inductor/Waveform=table 0 deg: 1; 180 deg: -1 kV", "Electromagnetics/Frequency=10, 200 kHz",
        "Electromagnetics/Frequency=10 kHz, 200", "Time/Report at=0.2, 0.5 min", "Time/Report at=0.01 min, 2",
        "Region billet/Z=-5, 5 cm", "Region billet/Points=0, 0; 2, 0; 2 cm, 5 cm"})
    expect_setting_refused(setting, "holds only for its own number");
}

TEST(Lists, ZeroNeedsNoUnitNorDoesANumberThatMeansTheSameWithIt)
{
  for (const std::string setting : {"Region billet/Z=-50, 50 mm", "Time/Report at=0, 1 min", "Time/Report at=1, 2 s",
                                    "Coil inductor/Current=table 0: 0; 1 min: 2 kA rms",
                                    "Material steel/Density=table 20 C: 7900; 900 C: 7500 kg/m^3"})
    EXPECT_EQ(read_case_text(billet, {setting}).warnings, Texts()) << setting;
}

TEST(Lists, ARateInBracesCannotTakeASecondUnit)
{
  expect_refused(billet, {"Constants/ramp=2 kW/s", "Coil inductor/Current=", "Coil inductor/Power=formula {ramp}*t kW"},
                 {"another unit"});
}

TEST(Names, AnUnknownOneIsRefusedWithTheNearest)
{
  expect_setting_refused("Electromagnetics/Frequncy=1", "'Frequency'");
  expect_setting_refused("Electromagnetics/Frequncy=", "'Frequency'");
  expect_setting_refused("Frequency=1", "belongs in the section Electromagnetics");
  expect_setting_refused("Region billet/Diameter=40", "'Radius'");
  expect_setting_refused("Material steel/Conductivity=1", "'Electrical conductivity'");
  expect_setting_refused("Dimensions=3D", "'Dimension'");
  expect_setting_refused("Heat/Regions=bilet", "'billet'");
  expect_setting_refused("Region billet/Material=stel", "'steel'");
  expect_setting_refused("Dimension=2D", "planar, axisymmetric or 3D");
  expect_refused(billet, {"Surfce a/Side=z min"}, {"Surfce", "'Surface'"});
}

TEST(Names, OnlySectionsOfWhichThereMayBeSeveralHaveOne)
{
  expect_refused(billet, {"Probe/Point=0, 0"}, {"has no name"});
  expect_refused(billet, {"Mesh fine/Tolerance=1 %"}, {"takes no name"});
}

TEST(Settings, TheLastOneWins)
{
  EXPECT_EQ(billet_with({"Time/End=1", "Time / End = 2"}).time.end, 2);
}

TEST(Settings, ANewSectionIsAppended)
{
  const Case problem = billet_with({"Region a/Shape=sphere", "Region a/Radius=1", "Region a/Material=air"});
  ASSERT_EQ(problem.regions.size(), 3U);
  EXPECT_EQ(problem.regions.back().name, "a");
}

TEST(Settings, AnEmptyValueUnsets)
{
  EXPECT_EQ(billet_with({"Coil inductor/Current=", "Coil inductor/Voltage=1 V peak"}).coils[0].drive, Drive::voltage);
  EXPECT_EQ(billet_with({"Length unit="}).regions[0].shape.radius.upper, 20);
  EXPECT_TRUE(billet_with({"Probe rim/Point="}).probes.empty());
}

TEST(Settings, ANameAndAValueMayHoldAnEqualsSign)
{
  const Case problem = billet_with({"Probe z=0/Point=1, 0", "probe z=0 / point = 2, 0", "Title=Probe a/Point=b"});
  EXPECT_EQ(problem.probes.back().name, "z=0");
  EXPECT_DOUBLE_EQ(problem.probes.back().point[0], 0.002);
  EXPECT_EQ(problem.title, "Probe a/Point=b");
}

TEST(Settings, MalformedOnesAreRefused)
{
  expect_refused(billet, {"Time/End"}, {"Section/Entry=value"});
  expect_setting_refused("Title=run #3", "'#'");
  expect_setting_refused("Title=a\\", "backslash");
  expect_setting_refused("Coil indutor/Current=", "'Coil inductor'");
}

TEST(Syntax, ADamagedFileIsRefusedOrResolvesToItself)
{
  EXPECT_TRUE(rc::check(
      []
      {
        std::string text = billet;
        const std::size_t place = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, text.size()));
        text.replace(place, *rc::gen::inRange(0, 3), 1, *rc::gen::elementOf(std::string("\\\n#={},;:(-0e /\xC3")));
        std::string resolved;
        try
        {
          resolved = read_case_text(text).resolved;
        }
        catch (const InputError &)
        {
          return;
        }
        RC_ASSERT(read_case_text(resolved).resolved == resolved);
      }));
}
} // namespace
} // namespace eddyheat

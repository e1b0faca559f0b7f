#include <input/examples.h>

#include <output/scratch_folder.h>

namespace eddyheat
{
namespace
{
class Files : public testing::Test
{
protected:
  Input read(const Texts &settings = {}) const { return read_case(folder.path / "main.prm", settings); }

  void expect_csv_refused(const std::string &csv, const Texts &words) const
  {
    folder.write("main.prm", billet);
    folder.write("a.csv", csv);
    expect_input_error([&] { read({"Material steel/Resistivity=file a.csv"}); },
                       words + Texts{"a.csv", "Material steel/Resistivity"});
  }

  ScratchFolder folder;
};

TEST_F(Files, NamesAreRelativeToTheFileThatHoldsThem)
{
  folder.write("main.prm", "include parts/first.prm\n");
  folder.write("parts/first.prm", "include base/billet.prm\nsubsection Material steel\n"
                                  "  set Resistivity = file my steel.csv\nend\n");
  folder.write("parts/base/billet.prm", billet);
  folder.write("parts/my steel.csv",
               "\xEF\xBB\xBF# measured\r\nT [C], Resistivity [uohm cm]\r\n0,100\r\n\r\n100, 300 # hot\r\n");
  const Input input = read();
  EXPECT_DOUBLE_EQ(input.problem.regions[0].material.conductivity({323.15}), 5e5);
  EXPECT_EQ(input.files.size(), 4U);
  EXPECT_EQ(input.problem.probes[0].origin.file, folder.path / "parts/base/billet.prm");
  EXPECT_EQ(input.problem.probes[0].origin.line, 41);
}

TEST_F(Files, ANameMayBeAsWindowsCopiesIt)
{
  folder.write("parts/billet.prm", billet);
  folder.write("parts/a b.csv", "T [C],rho\n0,7000\n");
  folder.write("main.prm", "include \"parts\\billet.prm\"\n");
  EXPECT_EQ((*read({"Material steel/Density=file parts\\a b.csv"}).problem.regions[0].material.density)({}), 7000);
}

TEST_F(Files, AnEntryOverridesAnIncludedOneBeforeOrAfterIt)
{
  folder.write("billet.prm", billet);
  const std::string own = "subsection Time\n set End = 7\nend\nset Length unit =\n", include = "include billet.prm\n";
  for (const std::string &text : {own + include, include + own})
  {
    folder.write("main.prm", text);
    EXPECT_EQ(read().problem.time.end, 7);
    EXPECT_EQ(read().problem.regions[0].shape.radius.upper, 20);
  }
}

TEST_F(Files, AFileMayBeIncludedInSeveralSections)
{
  folder.write("point.prm", "set Point = 1, 2\n");
  folder.write("main.prm",
               billet + "subsection Probe a\ninclude point.prm\nend\nsubsection Probe b\ninclude point.prm\nend");
  EXPECT_EQ(read().problem.probes.size(), 3U);
}

TEST_F(Files, AnIncludeThatLoopsIsRefused)
{
  folder.write("main.prm", "include sub/other.prm\n");
  folder.write("sub/other.prm", "\ninclude ../main.prm\n");
  expect_input_error([&] { read(); }, {"other.prm:2", "loop", "main.prm"});
}

TEST_F(Files, AMissingFileOrAFolderIsRefused)
{
  expect_input_error([&] { read(); }, {"cannot find", "main.prm"});
  expect_input_error([&] { read_case(folder.path); }, {"not a regular file"});
  folder.write("main.prm", billet + "include none.prm\n");
  expect_input_error([&] { read(); }, {"main.prm:43", "none.prm"});
  expect_setting_refused("Material steel/Density=file none.csv", "none.csv");
  expect_setting_refused("Material steel/Density=file", "names no file");
}

TEST_F(Files, AFaultyCsvFileIsRefusedWithItsOwnLine)
{
  expect_csv_refused("0,1\n", {":1", "no header"});
  expect_csv_refused("T [C],R\n", {"no rows"});
  expect_csv_refused("T,R\n0,1\n", {"no unit"});
  expect_csv_refused("T [C],R (ohm furlong)\n0,1\n", {":1", "unknown unit 'ohm furlong'"});
  expect_csv_refused("T [C],R [ohm m\n0,1\n", {":1", "does not close"});
  expect_csv_refused("T [C],R [S/m]\n0,1\n", {"wrong kind"});
  expect_csv_refused("T [C],R\n0,1\n1,2,5\n", {":3", "two columns"});
  expect_csv_refused("T [C],R\n0,1\n1,n/a\n", {":3", "'n/a'"});
  expect_csv_refused("T [C],R\n0,1\n1,-1\n", {":3", "negative"});
  expect_csv_refused("T [C],R\n0,1\n\n0,2\n", {":4", "do not rise"});
  folder.write("a.csv", "H [A/m],R\n0,1\n");
  expect_refused(billet, {"Material steel/Resistivity=file " + (folder.path / "a.csv").string()},
                 {"Material steel/Resistivity", "cannot depend on the field strength"});
}

TEST_F(Files, TheResolvedInputStandsAloneAndGivesTheSameBits)
{
  std::string csv = "T [C],c [kJ/(kg K)]\n";
  for (int row = 0; row < 20; ++row)
    csv += std::to_string(50 * row) + ".1,0." + std::to_string(400 + row * row) + "12345678901234\n";
  folder.write("c.csv", csv);
  folder.write("billet.prm", billet);
  folder.write("main.prm", "include billet.prm\nsubsection Surface a\nend\n");
  const Input first = read({"Material steel/Specific heat=file c.csv"}), second = read_case_text(first.resolved);

  EXPECT_EQ(second.resolved, first.resolved);
  EXPECT_TRUE(mentions(first.resolved, {"= 0.1 %", "= 1 K", "= adaptive", "= second order", "= 600000"}));
  ASSERT_EQ(second.problem.surfaces.size(), 2U);
  EXPECT_EQ(second.problem.surfaces[1].name, "a");
  for (double temperature = 250; temperature < 1300; temperature += 17)
    EXPECT_EQ((*second.problem.regions[0].material.specific_heat)({temperature}),
              (*first.problem.regions[0].material.specific_heat)({temperature}));
}
} // namespace
} // namespace eddyheat

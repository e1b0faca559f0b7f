#include <command/program.h>

#include <eddyheat/command/arguments.h>

#include <boost/property_tree/xml_parser.hpp>

#include <sstream>

namespace eddyheat
{
using testing::HasSubstr;
using CommandLine = Program;

TEST_F(CommandLine, HelpNamesEveryOption)
{
  const Outcome outcome = run({"--help"});
  EXPECT_EQ(outcome.status, 0);
  for (const char *option : {"--output", "--set", "--check", "--quiet", "--version", "--parameters"})
    EXPECT_THAT(outcome.out, HasSubstr(option));
}

TEST_F(CommandLine, TheVersionIsPrintedOnceOnTwoRanks)
{
  EXPECT_EQ(run({"--version"}, 2).out, "eddyheat " EDDYHEAT_VERSION "\n");
}

TEST_F(CommandLine, TheManualsReferenceIsWhatTheProgramPrints)
{
  EXPECT_TRUE(run({"--parameters"}).out == scratch.read(EDDYHEAT_SOURCE_DIR "/doc/reference.md"))
      << "Renew it with: build/eddyheat --parameters > doc/reference.md";
}

TEST_F(CommandLine, DealIisJsonHasEveryEntryOfTheReference)
{
  const nlohmann::json all = nlohmann::json::parse(run({"--parameters", "json"}).out);
  std::istringstream reference(scratch.read(EDDYHEAT_SOURCE_DIR "/doc/reference.md"));
  std::string title;
  int entries = 0;
  for (std::string line; std::getline(reference, line);)
    if (line.rfind("## ", 0) == 0)
      title = line.substr(3, line.find(" NAME") - 3);
    else if (line.rfind("| `", 0) == 0 && title != "Values")
    {
      const nlohmann::json &entry =
          (title == "Top level" ? all : all.at(title)).at(line.substr(3, line.find('`', 3) - 3));
      EXPECT_THAT(line, testing::EndsWith(" " + entry.at("documentation").get<std::string>() + " |"));
      const std::string fallback = entry.at("default_value");
      EXPECT_THAT(line, HasSubstr(fallback.empty() ? "|  |" : "| `" + fallback + "`"));
      ++entries;
    }
  EXPECT_GT(entries, 100);
}

TEST_F(CommandLine, DealIisXmlAndPrmHavePatternsDefaultsAndDocumentation)
{
  std::istringstream xml(run({"--parameters=xml"}).out);
  boost::property_tree::ptree tree;
  boost::property_tree::read_xml(xml, tree);
  EXPECT_THAT(tree.get<std::string>("ParameterHandler.Dimension.pattern_description"),
              HasSubstr("planar|axisymmetric|3D"));
  EXPECT_EQ(tree.get<std::string>("ParameterHandler.Heat.Tolerance.default_value"), "1 K");
  EXPECT_THAT(tree.get<std::string>("ParameterHandler.Heat.Tolerance.documentation"), HasSubstr("The error allowed"));
  EXPECT_THAT(run({"--parameters", "prm"}).out,
              testing::AllOf(HasSubstr("# A name for the case"), HasSubstr("\nsubsection Coil\n"),
                             testing::ContainsRegex("set Length unit += m\n")));
  expect_error(run({"--parameters", "yaml"}), 2, {"--parameters", "'yaml'", "prm, xml or json"});
}

TEST_F(CommandLine, MistakesAreRefusedByName)
{
  expect_error(run({}), 2, {"no case file"});
  expect_error(run({"absent.prm"}), 2, {"absent.prm"});
  expect_error(run({example("sphere"), "--quite"}), 2, {"--quite"});
  expect_error(run({example("sphere"), "--output", "--quiet"}), 2, {"--output", "missing"});
  expect_error(run({example("sphere"), "other.prm"}), 2, {"other.prm"});
  expect_error(run({example("sphere"), "--set", "Frequency"}), 2, {"--set"});
  EXPECT_THAT(scratch.files(), testing::IsEmpty());
}

TEST_F(CommandLine, AValueFollowsASpaceOrAnEqualsSignAndIsTakenWhole)
{
  const Arguments arguments = parse_arguments({"--set", "Title=[a, b]", "--set=Time/End=", "--quiet", "--output=first",
                                               "--output", "-[c,d]", "/cases/a b.prm", "--quiet", "--checkpoint=2min"});
  EXPECT_THAT(arguments.settings, testing::ElementsAre("Title=[a, b]", "Time/End="));
  EXPECT_EQ(arguments.output, "-[c,d]");
  EXPECT_EQ(arguments.file, "/cases/a b.prm");
  EXPECT_EQ(arguments.checkpoint_interval, 120);
  EXPECT_TRUE(arguments.quiet);
  for (const char *wrong : {"--out", "--output", "--output=", "--check=no", "-x"})
    EXPECT_THROW(parse_arguments({"a.prm", wrong}), InputError) << wrong;
}

TEST_F(CommandLine, WhatIsNotBuiltIsRefusedByName)
{
  expect_error(run({example("sphere"), "--resume"}), 2, {"--resume", "no checkpoint"});
}

TEST_F(CommandLine, AQuietRunPrintsNothingAndFillsTheDefaultFolder)
{
  const Outcome outcome = run({example("long-cylinder"), "--quiet", "--set=Coil solenoid/Current=600 A peak"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out + outcome.errors, "");
  const double bessel_at_300_A = 325.8542;
  const double power = scratch.json("output/long-cylinder/summary.json").at("results").at("rod.power_W");
  EXPECT_NEAR(power / (4 * bessel_at_300_A), 1, 1e-3);
}

TEST_F(CommandLine, EveryExamplePassesItsCheck)
{
  int checked = 0;
  for (const std::filesystem::directory_entry &entry : std::filesystem::directory_iterator(EDDYHEAT_SOURCE_DIR "/prm"))
    if (entry.path().extension() == ".prm")
    {
      const Outcome outcome = run({entry.path(), "--check"});
      EXPECT_EQ(outcome.status, 0) << entry.path();
      EXPECT_EQ(outcome.errors, "");
      EXPECT_THAT(scratch.files("output" / entry.path().stem()),
                  testing::ElementsAre("check.html", "mesh.vtu", "report.html"));
      ++checked;
    }
  EXPECT_GT(checked, 0);
}

TEST_F(CommandLine, ACheckPrintsVolumeSkinDepthAndMemory)
{
  // pi (60 mm)^2 42 mm, and 1 / sqrt(pi f mu0 sigma).
  EXPECT_THAT(run({example("long-cylinder"), "--check"}).out,
              testing::AllOf(HasSubstr("0.000475 m3"), HasSubstr("17.9 mm"), HasSubstr(" MB")));
}
} // namespace eddyheat

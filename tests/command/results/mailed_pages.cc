#include <command/studies/studies.h>

namespace eddyheat
{
using testing::HasSubstr;

/// A case with a mesh file, a table and a warning, in a folder whose name is not to be told.
class MailedPages : public Studies
{
protected:
  MailedPages()
  {
    scratch.write("my secret/parts/plate.geo", R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.6, 1};
Physical Surface("plate") = {1};
)");
    for (const std::string place : {"my secret/", "my secret/secret too/"})
      scratch.write(place + "k.csv", "T [C],Thermal conductivity [W/(m K)]\n0,52\n200,52\n");
    scratch.write("my secret/case.prm", "set Title = " + title + R"(
set Dimension   = planar
set Length unit = m
subsection Mesh
  set File = parts/plate.geo
end
subsection Region plate
  set Groups   = plate
  set Material = steel
end
subsection Material steel
  set Thermal conductivity = file k.csv
  set Specific heat        = 500
  set Density              = 8000
end
subsection Heat
  set Regions             = plate
  set Initial temperature = 20 C
end
subsection Surface hot
  set Side        = y min
  set Temperature = 20 C
end
subsection Time
  set End = 1 s
end
subsection Constants
  set unused = 1
end
)");
  }

  /// The page, which must not name a folder.
  std::string page(const std::string &name) const
  {
    std::string text = scratch.read("out/" + name);
    for (const std::string &word : Words{"secret", scratch.path.filename(), EDDYHEAT_SOURCE_DIR})
      if (const std::size_t at = text.find(word); at != std::string::npos)
        ADD_FAILURE() << name << " has " << text.substr(at - 60, 200);
    EXPECT_THAT(text, HasSubstr(title));
    return text;
  }

  const std::string title = "Plate of /usr/lib/steel.txt, 5 W /m", folder = scratch.path / "my secret";
  const std::string file = folder + "/case.prm", out = scratch.path / "out";
};

TEST_F(MailedPages, AReportAndACheckNameFilesWithoutTheirFolders)
{
  EXPECT_THAT(run({file, "--output", out, "--check"}).errors, HasSubstr("warning: " + file + ":"));
  EXPECT_EQ(run({file, "--output", out}).status, 0);
  for (const std::string name : {"check.html", "report.html"})
    EXPECT_THAT(page(name), testing::AllOf(HasSubstr("= parts/plate.geo\n"), HasSubstr("\"warning\">case.prm:")));
  EXPECT_THAT(scratch.read("out/resolved.prm"), HasSubstr(folder + "/parts/plate.geo"));
}

TEST_F(MailedPages, SoDoesTheReportOfAFailedWrite)
{
  std::filesystem::create_directories(scratch.path / "out/.eddyheat-run.draft1");
  expect_error(run({file, "--output", out}), 1, {out + "/solution-0000.vtu"});
  EXPECT_THAT(page("report.html"), HasSubstr("cannot write solution-0000.vtu"));
}

TEST_F(MailedPages, SoDoesAStudyOfFiles)
{
  const std::string files = "file " + folder + "/k.csv | file " + folder + "/secret too/k.csv | file /secret/lost.csv";
  expect_error(run({file, "--output", out, sweep("Material steel/Thermal conductivity", files)}), 1,
               {"/secret/lost.csv"});
  EXPECT_THAT(page("sweep.html"), HasSubstr(R"x(["file k.csv","file k.csv (2)","file lost.csv"])x"));
  EXPECT_THAT(column("status"), testing::ElementsAre("done", "done", "refused"));
}
} // namespace eddyheat

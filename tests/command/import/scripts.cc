#include "formats.h"

namespace eddyheat
{
namespace
{
/// Three lines, and 24 mm³.
const std::string block = "SetFactory(\"OpenCASCADE\");\nBox(1) = {0, 0, 0, 2, 3, 4};\nMeshSize{:} = 4;\n";

const std::string touch = "SystemCall \"touch marker\";\n";

/// What reading a case may do. The scratch folder is the home and the temporary folder too.
class Scripts : public FileFormats
{
protected:
  Scripts() { variables = "HOME=" + scratch.path.string() + " TMPDIR=" + scratch.path.string(); }

  /// Expects that all stays as it is outside the output folder.
  Outcome read(const std::string &file, int n_ranks = 1) const
  {
    const std::map<std::string, std::string> before = all_files();
    Outcome outcome = check_mesh(file, "1", {}, n_ranks);
    EXPECT_EQ(all_files(), before);
    return outcome;
  }

  Outcome read_script(const std::string &text) const
  {
    scratch.write("part.geo", text);
    return read("part.geo");
  }

private:
  std::map<std::string, std::string> all_files() const
  {
    std::map<std::string, std::string> texts;
    for (const auto &entry : std::filesystem::recursive_directory_iterator(scratch.path))
      if (const std::string name = entry.path().lexically_relative(scratch.path);
          !std::regex_search(name, std::regex(R"(^(out|\.out|\.errors|ompi\.))")))
        texts[name] = entry.is_regular_file() ? scratch.read(name) : "";
    return texts;
  }
};

TEST_F(Scripts, OneThatStartsAProgramIsRefusedWithItsLine)
{
  for (const std::string &statement : {touch, std::string("System StrCat(\"tou\", \"ch marker\");"),
                                       std::string("NonBlockingSystemCall \"touch marker\";"),
                                       std::string("OnelabRun(\"client\", \"touch marker\");")})
  {
    SCOPED_TRACE(statement);
    expect_error(read_script(block + statement), 2, {"start a program", "part.geo:4", ".msh"});
  }
  expect_error(read_script(block + "Field[1] = ExternalProcess;\nField[1].CommandLine = \"touch marker\";\n"
                                   "Background Field = 1;\n"),
               2, {"part.geo", "start a program", "ExternalProcess"});
}

TEST_F(Scripts, SoIsOneThatLetsAnotherFileDoThat)
{
  scratch.write("more/notes.txt", "\n" + touch);
  scratch.write("no mesh.msh", touch);
  scratch.write("plain.geo", "a = 1;\n");
  scratch.write("plain.geo.opt", touch);
  for (const auto &[statement, place] : {std::pair("Include StrCat(\"more/\", \"notes.txt\");", "notes.txt:2"),
                                         {"Merge \"no mesh.msh\";", "no mesh.msh:1"},
                                         {"Merge \"plain.geo\";", "plain.geo.opt:1"}})
    expect_error(read_script(block + statement), 2, {"start a program", place});

  scratch.write("part.geo", block);
  scratch.write("part.geo.opt", touch);
  expect_error(read("part.geo", 2), 2, {"start a program", "part.geo.opt:1"});
}

TEST_F(Scripts, NoneRunsFromBesideAMeshOrASolidOrFromTheHomeFolder)
{
  for (const char *name : {".gmshrc", ".gmsh-options", ".gmsh-tmp", "a.msh.opt", "a.unv.opt", "a.brep.opt"})
    scratch.write(name, touch);
  for (const std::string ending : {".msh", ".unv"})
  {
    scratch.write("a" + ending, scratch.read(stored("sector-hexahedra-1" + ending)));
    EXPECT_EQ(read("a" + ending).status, 0);
    scratch.write("a" + ending, touch);
    expect_error(read("a" + ending), 2, {"not in the format"});
  }
  scratch.write("a.brep", scratch.read(stored("cube.brep")));
  EXPECT_NEAR(size_in(check({"Region part/Shape=CAD", "Region part/File=a.brep"})), 1000, 1e-6);
  EXPECT_EQ(scratch.files().count("marker"), 0);
}

TEST_F(Scripts, NoProgramUnpacksAFile)
{
  scratch.write("more.geo.gz", "not packed");
  expect_error(read_script(block + "Merge \"more.geo.gz\";"), 2, {"part.geo"});
}

TEST_F(Scripts, OneThatSavesWorksAndWritesNothing)
{
  scratch.write("part.msh", "the user's own");
  scratch.write("log.txt", "the user's own");
  scratch.write("part.geo.opt", "Save \"part.opt\";\n");
  EXPECT_NEAR(size_in(read_script(block + R"(
    General.NumThreads = 2;
    Mesh 3;
    Save "part.msh"; Save "part.step"; Save "part.brep"; Print "part.vtk";
    CreateDir "made"; Save "made/part.unv";
    For i In {1:30}
      Printf("%g", i) >> "log.txt";
    EndFor
    Plugin(NewView).Run; Save View[0] "part.pos";
    Printf("text") > ")" + (scratch.path / "marker").string() +
                                  "\";")),
              24, 1e-6);
}

TEST_F(Scripts, OneReadsBackWhatItWroteAndNotAnEarlierFile)
{
  scratch.write("size.geo", "a = 1; b = 1;\n");
  scratch.write("cube.brep", scratch.read(stored("cube.brep")));
  EXPECT_NEAR(size_in(read_script(R"(
    Printf("a = 2;") > "size.geo";
    Printf("b = 3;") >> "size.geo";
    Include "./size.geo";
    SetFactory("OpenCASCADE");
    Box(1) = {0, 0, 0, a, b, 4};
    Save "cube.brep";
    Recursive Delete{Volume{1};}
    v() = ShapeFromFile("cube.brep");
    MeshSize{:} = 4;
    Physical Volume(1) = v();
  )")),
              24, 1e-6);
}

TEST_F(Scripts, ItsOptionFileCountsAndItMayReadIges)
{
  scratch.write("part.geo.opt", "Mesh.ScalingFactor = 2;\n");
  EXPECT_NEAR(size_in(read_script("SetFactory(\"OpenCASCADE\");\nGeometry.OCCTargetUnit = \"CM\";\nMerge \"" +
                                  stored("cube-in-metres-as-solid.iges") + "\";\nMeshSize{:} = 1;\n")),
              8, 1e-6);
}

TEST_F(Scripts, AnExitAndAnErrorThatItHidesAreNamed)
{
  expect_error(read_script(block + "Exit;"), 2, {"part.geo:4", "Remove Exit"});
  expect_error(read_script(block + "General.Verbosity = 0;\nInclude \"none.geo\";"), 2, {"none.geo"});
}
} // namespace
} // namespace eddyheat

#include "formats.h"

#include <field/benchmarks.h>

namespace eddyheat
{
namespace
{
const std::vector<std::string> endings{"-1.msh", "-2.msh", "-3.msh", "-4.msh", "-1.unv", "-2.unv"};

/// Of the inner ring of sector.geo, in mm³.
const double round_sector = 4 * (144 - 100) * pi / 24, flat_sector = 4 * (144 - 100) * std::sin(pi / 12) / 2;

class MeshFormats : public FileFormats
{
protected:
  /// Expects Bessel's power for the rod of rod.geo.
  void expect_rod(const std::string &file, const Words &settings, int n_ranks = 1) const
  {
    SCOPED_TRACE(file);
    Words all = benchmarks::common({1.4e6, 1, 1e4});
    all.insert(all.end(),
               {"Mesh/File=" + file, "Region part/Groups=1", "Region winding/Groups=2", "Air/Flux normal=4"});
    all.insert(all.end(), settings.begin(), settings.end());
    scratch.write("rod.prm", "set Title = rod\n");
    EXPECT_NEAR(results(with("rod.prm", all), n_ranks).at("part.power_W").get<double>() / benchmarks::rod().power(), 1,
                1e-3);
  }

  /// A file of Gmsh's as Salome has it: with a unit, with its own dataset of groups, and with spaces in their names.
  std::string as_salome(const std::string &name, const std::string &per_metre = "1.0000000000000000E+0") const
  {
    return "    -1\n   164\n         1  SI: Meter (newton)         2\n    " + per_metre +
           "    1.0000000000000000E+0    1.0000000000000000E+0\n    2.7314999999999998E+2\n    -1\n" +
           replaced(replaced(scratch.read(stored(name)), "  2477\n", "  2467\n"), "_", " ");
  }
};

TEST_F(MeshFormats, EachSectionGivesBesselsRod)
{
  for (const std::string cells : {"rod-triangles", "rod-quadrilaterals"})
    for (const std::string &ending : endings)
      expect_rod(stored(cells + ending), {});
  expect_rod(stored("rod.geo"), {});
}

TEST_F(MeshFormats, EachSolidHasItsVolumeAndItsGroupOfFaces)
{
  for (const std::string cells : {"sector-tetrahedra", "sector-prisms", "sector-hexahedra"})
    for (const std::string &ending : endings)
    {
      SCOPED_TRACE(cells + ending);
      const Outcome outcome = check_mesh(stored(cells + ending), "1");
      EXPECT_NEAR(size_in(outcome) / (ending[1] == '1' ? flat_sector : round_sector), 1, 1e-3);
      EXPECT_NEAR(size_in(outcome, "cut.face"), 8, 1e-6);
    }
}

TEST_F(MeshFormats, SalomesGroupsHaveTheirWholeNamesAndOnlyTheirOwnElements)
{
  // Salome gives every element the material 1, which is the rod's number. The air's group is no longer one of elements.
  std::string text = as_salome("rod-quadrilaterals-1.unv");
  text = std::regex_replace(text, std::regex(R"(( +\d+ +\d+) +\d+ +0( +7 +[24]\n))"), "$1         2         1$2");
  ASSERT_THAT(text, testing::HasSubstr("94         2         1         7"));
  text = std::regex_replace(text, std::regex(R"(\nair\n +8( +\d+ +0 +0) +8)"), "\nair\n         7$1         7");
  ASSERT_THAT(text, testing::HasSubstr("air\n         7"));
  scratch.write("rod.UNV", replaced(text, "\n", "\r\n"));
  expect_rod("rod.UNV",
             {"Region part/Groups=the rod", "Region winding/Groups=the winding", "Air/Flux normal=outer sides"}, 2);

  scratch.write("sector.unv", as_salome("sector-tetrahedra-1.unv"));
  const Outcome outcome = check_mesh("sector.unv", "inner ring");
  EXPECT_NEAR(size_in(outcome) / flat_sector, 1, 1e-3);
  EXPECT_NEAR(size_in(outcome, "cut face"), 8, 1e-6);
  expect_error(check_mesh("sector.unv", "inner"), 2, {"1 'inner ring', 2 'outer ring'"});
}

TEST_F(MeshFormats, AUniversalFileThatStatesAnotherUnitThanTheMetreHasThat)
{
  scratch.write("sector.unv", as_salome("sector-hexahedra-1.unv", "3.9370078740157480D+01"));
  EXPECT_NEAR(size_in(check_mesh("sector.unv", "1")) / (flat_sector * std::pow(25.4, 3)), 1, 1e-3);
}

TEST_F(MeshFormats, ANameThatIsNotUtf8IsTakenAsWindows1252)
{
  scratch.write("sector.unv", replaced(as_salome("sector-hexahedra-1.unv"), "inner ring",
                                       "pi\xE8"
                                       "ce"));
  EXPECT_NEAR(size_in(check_mesh("sector.unv", "pièce")) / flat_sector, 1, 1e-3);
}

TEST_F(MeshFormats, AScriptHasTheSizeOfTheMeshThatGmshWouldSave)
{
  const std::string sector = "Include \"" + stored("sector.geo") + "\";\nMesh.ScalingFactor = 0.001;\n";
  for (const std::string ending : {"", "Mesh 3;\nSave \"sector.msh\";\n"})
  {
    scratch.write("sector.geo", sector + ending);
    EXPECT_NEAR(size_in(check_mesh("sector.geo", "1", {"Length unit=m"})) / round_sector, 1, 1e-3);
  }
}

TEST_F(MeshFormats, TheCellSizeIsATrueLengthWhateverTheScriptsScale)
{
  const auto cells = [&](const std::string &ending, const std::string &unit)
  {
    scratch.write("cube.geo",
                  "SetFactory(\"OpenCASCADE\");\nBox(1) = {0, 0, 0, 8, 8, 8};\nMeshSize{:} = 8;\n" + ending);
    const Outcome outcome = check_mesh("cube.geo", "1", {"Length unit=" + unit, "Mesh/Cell size=2 mm"});
    EXPECT_NEAR(size_in(outcome), 512, 1e-6);
    std::smatch found;
    return std::regex_search(outcome.out, found, std::regex(R"(cells +(\d+))")) ? std::stoi(found[1]) : 0;
  };
  const int plain = cells("", "mm");
  EXPECT_GE(plain, 8 * 5); // each cube of twice that size takes five tetrahedra at least
  EXPECT_EQ(cells("Mesh.ScalingFactor = 0.001;\nMesh 3;\n", "m"), plain);
  EXPECT_EQ(cells("Mesh.ScalingFactor = 0.001;\nMesh.MeshSizeMax = 8;\n", "m"), plain);
}
} // namespace
} // namespace eddyheat

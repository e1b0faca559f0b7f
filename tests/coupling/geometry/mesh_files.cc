#include <coupling/drawn_shapes.h>

#include <field/benchmarks.h>

#include <rapidcheck/gtest.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;
using testing::HasSubstr;

/// The section of benchmarks::rod(): the surfaces 1 to 4 are the part, the gap, the winding and the rest.
const std::string rod_section = R"(
  r[] = {0, 20, 25, 30, 40};
  For i In {0:4}
    Point(1 + i) = {r[i], 0, 0, 4}; Point(11 + i) = {r[i], 10, 0, 4}; Line(1 + i) = {1 + i, 11 + i};
  EndFor
  For i In {1:4}
    Line(10 + i) = {i, i + 1}; Line(20 + i) = {10 + i, 11 + i};
    Curve Loop(i) = {10 + i, i + 1, -20 - i, -i}; Plane Surface(i) = {i};
  EndFor
  Reverse Surface{3};
)";
const std::string named = R"(
  Physical Surface("the part", 7) = {1}; Physical Surface("winding", 8) = {3}; Physical Surface("all", 9) = {1:4};
  Physical Curve("mantle", 20) = {2}; Physical Curve("ends", 21) = {11:14, 21:24}; Physical Curve("rim", 22) = {5};
)";

const Conductor steel{1.4e6, 1, 1e4};

Entries rod_from(const std::string &file, const Conductor &conductor = steel)
{
  return with(common(conductor), {"Mesh/File=" + file, "Region part/Groups=the part", "Region winding/Groups=8",
                                  "Air/Flux normal=z min, z max, r max"});
}

void expect_exact(const Entries &entries, const Benchmark &exact, double frequency, double tolerance)
{
  const Outcome outcome(entries);
  ASSERT_EQ(outcome.failure, "");
  const Complex impedance(outcome["coil.resistance"], 2 * pi * frequency * outcome["coil.inductance"]);
  EXPECT_LT(exact.error(outcome["part.power"], impedance), tolerance);
}

using MeshFile = Drawn;
using ParallelMeshFile = Drawn;

TEST_F(MeshFile, EachVersionEncodingOrderAndKindOfCellGivesBesselsRod)
{
  for (int bits = 0; bits < 16; ++bits)
  {
    SCOPED_TRACE(bits);
    const Options options{{"Mesh.MshFileVersion", bits % 2 == 0 ? 2.2 : 4.1},
                          {"Mesh.Binary", bits / 2 % 2},
                          {"Mesh.ElementOrder", 1 + bits / 4 % 2},
                          {"Mesh.RecombineAll", bits / 8}};
    expect_exact(rod_from(saved("rod.msh", rod_section + named, 2, options)), rod(), steel.frequency, 1e-3);
  }
}

TEST_F(ParallelMeshFile, ScriptsAndUniversalFilesAreReadWithTheirGroups)
{
  // The script's last line has no end.
  written("section.geo", rod_section);
  for (const std::string &file : {written("rod.geo", "Include \"section.geo\";" + named.substr(0, named.size() - 1)),
                                  saved("rod.unv", rod_section + named, 2)})
    expect_exact(with(rod_from(file), {"Region part/Groups=7", "Air/Flux normal=ends, rim"}), rod(), steel.frequency,
                 1e-3);
}

TEST_F(MeshFile, WithoutGroupsTheEntitiesCountAndALaterRegionWinsWhereGroupsOverlap)
{
  for (const double version : {2.2, 4.1})
  {
    const std::string bare = saved("bare.msh", rod_section, 2, {{"Mesh.MshFileVersion", version}});
    expect_exact(with(rod_from(bare), {"Region part/Groups=1", "Region winding/Groups=3"}), rod(), steel.frequency,
                 1e-3);
    const std::string grouped = saved("rod.msh", rod_section + named, 2, {{"Mesh.MshFileVersion", version}});
    expect_exact(with({"Region space/Groups=all", "Region space/Material=air"}, rod_from(grouped)), rod(),
                 steel.frequency, 1e-3);
  }
}

/// The same section in four quadrilaterals or eight triangles, all in one entity, as other programs write it.
std::string by_hand(const std::vector<std::string> &elements, const std::string &third_node = "25 0 0")
{
  std::string text =
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n10\n1 0 0 0\n2 20 0 0\n3 " + third_node +
      "\n4 30 0 0\n5 40 0 0\n6 0 10 0\n7 20 10 0\n8 25 10 0\n9 30 10 0\n10 40 10 0\n$EndNodes\n$Elements\n" +
      std::to_string(elements.size()) + "\n";
  for (std::size_t i = 0; i < elements.size(); ++i)
    text += std::to_string(i + 1) + " " + elements[i] + "\n";
  return text + "$EndElements\n";
}
const std::vector<std::string> quadrilaterals{"3 2 7 1 1 2 7 6", "3 2 5 1 7 8 3 2", "3 2 8 1 3 4 9 8",
                                              "3 2 5 1 10 9 4 5"};

TEST_F(MeshFile, CellsOfOneEntityKeepTheirOwnGroupsAndMayTurnEitherWay)
{
  std::vector<std::string> mixed = quadrilaterals;
  mixed[0] = "2 2 7 1 1 2 7";
  mixed.emplace_back("2 2 7 1 1 6 7");
  for (const std::vector<std::string> &elements : {quadrilaterals, mixed})
    expect_exact(with(rod_from(written("rod.msh", by_hand(elements))), {"Region part/Groups=7"}), rod(),
                 steel.frequency, 1e-3);
}

TEST_F(MeshFile, AThinSkinGetsLayersAndCostsFewCells)
{
  const Conductor magnetic{5e6, 100, 1e5};
  const Entries entries = rod_from(saved("rod.msh", rod_section + named, 2), magnetic);
  expect_exact(entries, thin_skin(), magnetic.frequency, 1e-3);
  // Square cells of one skin depth would take 140 along the surface alone, and three times that to grow away from it.
  EXPECT_LT(Outcome(entries)["run.cells"], 400);
}

/// A slice, 4 mm high, of benchmarks::wire(), which ends on the boundary.
std::string wire_script(const std::string &extrusion)
{
  return R"(
    SetFactory("OpenCASCADE");
    Disk(1) = {0, 0, 0, 5}; Disk(2) = {0, 0, 0, 15}; BooleanFragments{Surface{1, 2}; Delete;}{}
    Mesh.MeshSizeFromCurvature = 12; Mesh.MeshSizeMax = 8; Mesh.ElementOrder = 2;
    Extrude{0, 0, 4}{Surface{1, 2};)" +
         extrusion + R"(}
    Physical Volume("wire") = {1}; Physical Volume("air") = {2};
    Physical Surface("in") = {1}; Physical Surface("out") = Surface In BoundingBox{-6, -6, 3, 6, 6, 5};
    Physical Surface("mantle") = Surface In BoundingBox{-6, -6, -1, 6, 6, 5};
  )";
}

Entries wire_from(const std::string &file, const Conductor &conductor)
{
  return with(common(conductor),
              {"Dimension=3D", "Mesh/File=" + file, "Region part/Groups=wire", "Coil coil/Regions=part",
               "Coil coil/Type=solid", "Coil coil/Turns=", "Coil coil/Terminals=in, out"});
}

TEST_F(ParallelMeshFile, TetrahedraPrismsAndHexahedraGiveBesselsWireBetweenTerminalsOnTheBoundary)
{
  const Conductor copper{58e6, 1, 1e3};
  const std::string layers = "Layers{1}; Recombine;";
  for (const std::string &script :
       {wire_script(""), wire_script(layers), wire_script(layers) + "Mesh.RecombineAll = 1;"})
    expect_exact(wire_from(saved("wire.msh", script, 3, {{"Mesh.Binary", 1}}), copper),
                 {{}, 0.004 * wire(copper).impedance}, copper.frequency, 1e-2);
}

TEST_F(ParallelMeshFile, ASurfaceActsOnAGroupOfInnerFaces)
{
  // All loss leaves through the mantle, and it is the same all along.
  const Outcome outcome(with(rod_from(saved("rod.msh", rod_section + named, 2)),
                             {"Material metal/Thermal conductivity=20", "Heat/Regions=part", "Time/End=steady state",
                              "Surface cooled/Groups=mantle", "Surface cooled/Convection=100",
                              "Surface cooled/Ambient temperature=300 K", "Probe skin/Point=20, 5"}));
  EXPECT_NEAR(outcome["skin.temperature"], 300 + rod().power() / (100 * 2 * pi * 0.02 * 0.01), 0.1);
}

TEST_F(MeshFile, TheRoundSideOfFacetsIsFound)
{
  const std::string script =
      R"(SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 0, 0, 5, 10}; Mesh.MeshSizeMax = 4;)";
  // It cools as one lump through its mantle, which has 2 / r for each volume.
  const Outcome outcome({"Dimension=3D", "Length unit=mm", "Mesh/File=" + saved("disc.msh", script, 3),
                         "Region part/Groups=1", "Region part/Material=metal",
                         "Material metal/Thermal conductivity=1e4", "Material metal/Density=1000",
                         "Material metal/Specific heat=1000", "Heat/Regions=part", "Heat/Initial temperature=400 K",
                         "Heat/Tolerance=0.2 K", "Surface cooled/Side=r max", "Surface cooled/Convection=100",
                         "Surface cooled/Ambient temperature=300 K", "Time/End=50 s"});
  EXPECT_NEAR(outcome["part.temperature_mean"], 300 + 100 * std::exp(-1.0), 1.2);
}

TEST_F(MeshFile, TheSurveyListsTheGroupsAndSuspectsTheUnit)
{
  const Entries entries = rod_from(saved("rod.msh", rod_section + named, 2));
  const Survey survey = Simulation(case_of(entries)).survey();
  std::map<std::string, double> sizes;
  for (const Survey::Group &group : survey.groups)
    sizes[group.name] = group.size;
  EXPECT_NEAR(sizes.at("the part"), 200e-6, 1e-12);
  EXPECT_NEAR(sizes.at("all"), 400e-6, 1e-12);
  EXPECT_NEAR(sizes.at("mantle"), 0.01, 1e-12);
  EXPECT_NEAR(sizes.at("ends"), 0.08, 1e-12);
  EXPECT_THAT(survey.warnings, testing::IsEmpty());
  for (const char *unit : {"Length unit=m", "Length unit=um"})
    EXPECT_THAT(Simulation(case_of(with(entries, {unit}))).survey().warnings,
                testing::ElementsAre(HasSubstr("length unit")));
}

TEST_F(ParallelMeshFile, BadFilesAreRefusedWithTheirCause)
{
  const auto refused = [&](const std::string &file, const std::vector<std::string> &words)
  { expect_refusal(with(rod_from(file), {"Region part/Groups=7"}), words); };
  refused(path("none.msh"), {"none.msh"});
  refused(written("a.msh", ""), {"a.msh", "empty"});
  refused(written("a.msh", "Point(1) = {0, 0, 0};"), {"not in the format"});
  refused(written("a.stl", "solid"), {".msh"});
  refused(written("a.geo", "Point(1) = {0, 0;"), {"a.geo", "syntax"});
  refused(written("a.geo", "Exit;"), {"a.geo", "stopped"});
  refused(written("a.msh", by_hand({})), {"no cells"});
  refused(written("a.msh", by_hand({"3 2 7 1 1 2 7 66"})), {"a.msh", "cannot be read"});
  refused(written("a.msh", by_hand(quadrilaterals, "15 0 0")), {"inverted"});
  refused(written("a.msh", by_hand({"2 2 7 1 1 2 6", "2 2 8 1 2 6 3"}, "5 2 0")), {"inverted"});
  refused(written("a.msh", by_hand(quadrilaterals, "-1 0 0")), {"negative radius"});
  refused(written("a.msh", by_hand(quadrilaterals, "25 0 3")), {"not flat"});
  refused(written("a.msh", by_hand({"4 2 7 1 1 2 6 3"}, "0 0 5")), {"3D mesh"});
  expect_refusal(with(rod_from(written("a.msh", by_hand({"7 2 7 1 1 2 7 6 3"}, "0 0 5"))), {"Dimension=3D"}),
                 {"unsupported", "Pyramid"});

  const std::string apart =
      R"(SetFactory("OpenCASCADE"); Rectangle(7) = {0, 0, 0, 20, 10}; Rectangle(8) = {20, 0, 0, 20, 10};)";
  refused(saved("a.msh", apart, 2), {"without sharing"});
  refused(saved("a.msh", apart + "Translate{-7, 3, 0}{Surface{8};}", 2), {"without sharing"});

  const Entries good = rod_from(saved("rod.msh", rod_section + named, 2));
  expect_refusal(with(good, {"Region part/Groups=rod"}), {"'rod'", "rod.msh", "7 'the part', 8 'winding', 9 'all'"});
  expect_refusal(with(good, {"Air/Flux normal=lid"}), {"'lid'", "21 'ends'"});
  expect_refusal(with(good, {"Air/Flux normal=mantle"}), {"no outer face"});
  expect_refusal(with(good, {"Dimension=3D"}), {"2D mesh"});
  expect_refusal(with(good, {"Region part/Shape=sphere"}), {"cannot be added"});
  expect_refusal(with(good, {"Region winding/Groups=all"}), {"wholly covered"});
  expect_refusal(with(rod().entries, {"Region part/Groups=1"}), {"Add Mesh/File"});
}

RC_GTEST_FIXTURE_PROP(Drawn, AFileThatIsCutShortAnywhereIsRefused, ())
{
  static std::map<int, std::string> texts;
  const int kind = *rc::gen::inRange(0, 4);
  if (texts.count(kind) == 0)
    texts[kind] = scratch.read(saved("whole.msh", rod_section + named, 2,
                                     {{"Mesh.MshFileVersion", kind < 2 ? 2.2 : 4.1}, {"Mesh.Binary", kind % 2}}));
  const std::string &text = texts[kind];
  const auto size = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, text.size() - 2));
  RC_ASSERT_THROWS_AS(Simulation(case_of(rod_from(written("short.msh", text.substr(0, size))))), InputError);
}
} // namespace
} // namespace eddyheat

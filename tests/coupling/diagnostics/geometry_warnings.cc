#include <coupling/drawn_shapes.h>

#include <field/benchmarks.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Of a rod with a radius of 20 mm.
std::vector<std::string> warnings_of(const Entries &settings)
{
  const Entries heated{"Material metal/Thermal conductivity=20",
                       "Material metal/Specific heat=500",
                       "Material metal/Density=8000",
                       "Heat/Regions=part",
                       "Heat/Initial temperature=20 C",
                       "Time/End=1 s"};
  return Simulation(case_of(with(with(rod().entries, heated), settings))).survey().warnings;
}

TEST(ParallelGeometryWarnings, ACoilThatCutsIntoAMetalPartIsWarnedOf)
{
  EXPECT_THAT(warnings_of({"Region winding/Radius=18, 30"}), ElementsAre(HasSubstr("overlaps 'part'")));
  EXPECT_THAT(warnings_of({"Region winding/Radius=20, 30"}), IsEmpty());
  EXPECT_THAT(warnings_of({"Region winding/Radius=18, 30", "Material metal/Electrical conductivity=1"}), IsEmpty());
}

TEST(ParallelGeometryWarnings, AProbeThatJustMissesThePartIsWarnedOf)
{
  EXPECT_THAT(warnings_of({"Probe skin/Point=20.1, 5"}),
              ElementsAre(HasSubstr("outside 'part', and so has no temperature")));
  EXPECT_THAT(warnings_of({"Probe skin/Point=20, 5", "Probe gap/Point=22, 5"}), IsEmpty());
}

TEST(ParallelGeometryWarnings, StrandedTurnsThatAreMuchThickerThanTheirSkinAreWarnedOf)
{
  // Each of 10 turns has half of 5 mm², like a wire of 1.78 mm. At 100 kHz the skin depth is 0.209 mm.
  const Entries wound{"Material wire/Electrical conductivity=58e6", "Region winding/Material=wire",
                      "Coil coil/Turns=10", "Coil coil/Fill factor=0.5", "Electromagnetics/Frequency=100 kHz"};
  EXPECT_THAT(warnings_of(wound), ElementsAre(HasSubstr("1.8 mm thick, which is 8.54 skin depths")));
  EXPECT_THAT(warnings_of(with(wound, {"Dimension=3D"})), ElementsAre(HasSubstr("1.8 mm thick")));
  EXPECT_THAT(warnings_of(with(wound, {"Coil coil/Turns=100"})), IsEmpty());
  EXPECT_THAT(warnings_of(with(wound, {"Region winding/Material="})), IsEmpty());
  EXPECT_THAT(warnings_of(with(wound, {"Coil coil/Turns=1", "Region winding/Radius=25, 25.3"})), IsEmpty());
  EXPECT_THAT(
      warnings_of(with(wound, {"Coil coil/Fill factor=", "Coil coil/Strands=300", "Coil coil/Strand diameter=0.1"})),
      IsEmpty());
}

TEST(ParallelGeometryWarnings, AStartMeshAboveMaximumUnknownsIsWarnedOfWithWhatWouldShrinkIt)
{
  using testing::AllOf;
  const std::string few = "Mesh/Maximum unknowns=50";
  EXPECT_THAT(warnings_of({few}), ElementsAre(AllOf(HasSubstr("50 of Maximum unknowns"), HasSubstr("Degree"),
                                                    HasSubstr("impedance"), testing::Not(HasSubstr("Cell size")))));
  EXPECT_THAT(warnings_of({few, "Mesh/Cell size=2"}), ElementsAre(HasSubstr("a larger Mesh/Cell size")));
}
} // namespace
} // namespace eddyheat

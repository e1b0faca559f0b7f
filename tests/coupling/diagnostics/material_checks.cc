#include <coupling/outcome.h>

#include <field/benchmarks.h>

#include <gmock/gmock.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;
using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// The rod holds 50.3 J/K, so 500 W heat it by 9.9 K/s, and nearly evenly: from 700 C to 900 C.
Outcome heated(const Entries &settings)
{
  const Entries heat{"Material metal/Thermal conductivity=2000",
                     "Material metal/Specific heat=500",
                     "Material metal/Density=8000",
                     "Coil coil/Current=",
                     "Coil coil/Power=500 W",
                     "Heat/Regions=part",
                     "Heat/Initial temperature=700 C",
                     "Heat/Tolerance=10 K",
                     "Mesh/Tolerance=3 %",
                     "Time/End=20 s",
                     "Probe axis/Point=0, 5"};
  return Outcome(with(with(rod({1e6, 10, 1e4}).entries, heat), settings));
}

const std::string permeability = "Material metal/Relative permeability=";

TEST(ParallelMissingCuriePoint, ARunThatTakesAMagneticMaterialWithoutOnePast800CFails)
{
  const auto names_the_mend =
      AllOf(HasSubstr("'part'"), HasSubstr("'metal' has no Curie point"), HasSubstr("Curie factor = 1"));
  for (const Entries &settings : {Entries{},
                                  {permeability + "formula 1 + 1e6/(H + 1e5)"},
                                  {permeability + "table 1 kHz: 20; 20 kHz: 5"},
                                  {permeability, "Material metal/B-H curve=table 50 kA/m: 0.6 T; 500 kA/m: 2 T"},
                                  {permeability + "table 20 C: 20; 400 C: 12"},
                                  {"Material metal/Curie factor=table 20 C: 1; 700 C: 0.8"},
                                  {"Region part/Skin=impedance"},
                                  {"Heat/Initial temperature=850 C", "Time/End=0.01 s"},
                                  {"Time/End=steady state", "Surface out/Side=r max", "Surface out/Convection=450",
                                   "Surface out/Ambient temperature=20 C"}})
    EXPECT_THAT(heated(settings).failure, names_the_mend) << testing::PrintToString(settings);
}

TEST(ParallelMissingCuriePoint, ItIsNotNeededWhereTheCaseSaysWhatItMeansOrNoFieldFeelsIt)
{
  for (const Entries &settings : {Entries{"Material metal/Curie factor=1"},
                                  {permeability + "table 0 C: 10; 1000 C: 9"},
                                  {permeability + "1.02"},
                                  {"Time/End=9 s"},
                                  {"Time/Stop when=part max > 800 C"},
                                  {"Coupling/Materials=frozen"},
                                  {"Coil coil/Power=table 0 s: 500; 1 s: 500; 1 s: 0", "Surface oven/Convection=5000",
                                   "Surface oven/Start=2 s", "Surface oven/Ambient temperature=1000 C"},
                                  {"Material metal/Composition=C 0.45", "Material metal/Grain size=8",
                                   "Heat/Initial temperature=900 C", "Time/End=1 s"}})
  {
    const Outcome outcome = heated(settings);
    EXPECT_EQ(outcome.failure, "") << testing::PrintToString(settings);
    EXPECT_GT(outcome["part.temperature_max"], zero_celsius + 780);
  }
}

TEST(ParallelMeltingWarning, ItIsGivenOnceUnlessTheCaseAsksForTheMelt)
{
  const Entries alloy{permeability + "1", "Material metal/Latent heat=10 kJ/kg",
                      "Material metal/Melting range=820 C, 860 C"};
  EXPECT_THAT(heated(alloy).warnings,
              ElementsAre(AllOf(HasSubstr("Region part"), HasSubstr("solidus of 'metal' is 820 C"))));
  for (const Entries &meant : {Entries{"Region part/May melt=true"},
                               {"Heat/Initial temperature=870 C"},
                               {"Time/Stop when=part mean > 865 C"},
                               {"Coil coil/Hold probe=axis", "Coil coil/Hold temperature=865 C"},
                               {"Surface hot/Side=r max", "Surface hot/Temperature=table 0 s: 700 C; 10 s: 900 C"},
                               {"Time/End=10 s"}})
    EXPECT_THAT(heated(with(alloy, meant)).warnings, Not(Contains(HasSubstr("melts")))) << meant[0];
}

TEST(MeltingWarning, ASteelOfTheLibraryOrWithoutAMeltingRangeGetsIt)
{
  EXPECT_THAT(heated({"Region part/Material=C45", "Heat/Initial temperature=1400 C", "Time/End=3 s"}).warnings,
              Contains(HasSubstr("solidus of 'C45' is 1420 C")));
  EXPECT_THAT(
      heated({"Material metal/Curie factor=table 700 C: 1; 770 C: 0", "Heat/Initial temperature=1400 C"}).warnings,
      ElementsAre(HasSubstr("iron melts at 1538 C")));
}

TEST(ParallelPolarisation, AConstantPermeabilityIsWarnedOfAbove2500Millitesla)
{
  // On the rod H is the current over 10 mm, so 99 mu0 H is 2.5 T at 201 A.
  for (const std::string skin : {"resolved", "impedance"})
  {
    const auto warnings = [&](const std::string &amperes)
    {
      return Outcome(
                 with(thin_skin().entries, {"Region part/Skin=" + skin, "Coil coil/Current=" + amperes + " A peak"}))
          .warnings;
    };
    EXPECT_THAT(warnings("195"), IsEmpty());
    EXPECT_THAT(warnings("240"), ElementsAre(AllOf(HasSubstr("polarisation of"), HasSubstr("B-H curve"))));
  }
  EXPECT_THAT(
      heated({"Coil coil/Power=", "Coil coil/Current=table 0 s: 100; 1 ms: 100; 1 ms: 3000; 2 ms: 3000; 2 ms: 100 peak",
              "Time/End=1 s"})
          .warnings,
      ElementsAre(HasSubstr("at 0.002 s")));
}

TEST(Polarisation, ASingularCornerAloneIsNotWarnedOf)
{
  // The flux turns round the inner corner of a stepped core, where the probe lies.
  const Outcome outcome(
      with(sphere({0, 1000, 1e3}).entries,
           {"Region part/Shape=revolved",
            "Region part/Radius=", "Region part/Points=0, -20; 10, -20; 10, 10; 25, 10; 25, 20; 0, 20",
            "Coil coil/Current=3 kA peak", "Mesh/Tolerance=0.01 %", "Probe corner/Point=9.999, 10.001"}));
  EXPECT_GT(std::sqrt(2.0) * outcome["corner.B"], 2.5);
  EXPECT_THAT(outcome.warnings, IsEmpty());
}
} // namespace
} // namespace eddyheat

#include <input/examples.h>

namespace eddyheat
{
namespace
{
const Texts solid{"Coil inductor/Type=solid", "Coil inductor/Turns=", "Region winding/Material=steel"};
const Texts second{"Region b/Shape=cylinder", "Region b/Radius=40, 50",    "Region b/Z=0, 1",
                   "Coil second/Regions=b",   "Coil second/Type=stranded", "Coil second/Turns=2"};
const Texts no_return{"Coil line/Return regions="};
const Texts opposite{"Coil other/Regions=back", "Coil other/Type=stranded", "Coil other/Turns=6",
                     "Coil other/Current=-5 A peak"};

TEST(Coils, TheDriveHasItsPhaseAndTheCircuitItsElements)
{
  const Coil coil =
      billet_with({"Coil inductor/Current=", "Coil inductor/Voltage=2 kV peak", "Coil inductor/Phase=90 deg",
                   "Coil inductor/Resistance=20 mohm", "Coil inductor/Series capacitance=2 uF",
                   "Coil inductor/Load resistance=3", "Coil inductor/Fill factor=60 %"})
          .coils[0];
  EXPECT_EQ(coil.amplitudes[0]({}), 2000);
  EXPECT_DOUBLE_EQ(coil.phase, pi / 2);
  EXPECT_EQ(std::tuple(coil.drive, coil.turns, coil.resistance, *coil.series_capacitance, coil.load_resistance,
                       coil.fill_factor),
            std::tuple(Drive::voltage, 5.0, 0.02, 2e-6, 3.0, 0.6));
}

TEST(Coils, OneWithNoSourceIsOpenUnlessItHasASeriesElementAlsoWhenResolved)
{
  const auto drive = [](const Texts &settings)
  { return read_case_text(read_case_text(billet, second + settings).resolved).problem.coils[1].drive; };
  EXPECT_EQ(drive({}), Drive::open);
  for (const std::string element : {"Resistance=0", "Load resistance=1", "Series capacitance=1"})
    EXPECT_EQ(drive({"Coil second/" + element}), Drive::voltage);
}

TEST(Coils, ReturnRegionsAreReversed)
{
  const std::vector<CoilPart> parts = read_case_text(two_wires).problem.coils[0].parts;
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_EQ(std::tuple(parts[0].region, parts[0].direction, parts[1].region, parts[1].direction),
            std::tuple(0, 1.0, 1, -1.0));
}

TEST(Coils, AFaultyDriveIsRefused)
{
  expect_setting_refused("Coil inductor/Current=1000 A", "'rms' or 'peak'");
  expect_setting_refused("Coil inductor/Current=1000 V rms", "wrong kind");
  expect_setting_refused("Coil inductor/Voltage=1 V rms", "together with Current");
  expect_refused(billet, {"Coil inductor/Current="}, {"input:20", "no coil is driven"});
  expect_refused(billet, {"Coil inductor/Current=0 A rms"}, {"no coil is driven"});
}

TEST(Coils, StrandedOnesNeedTurnsAndSolidOnesHaveOne)
{
  expect_setting_refused("Coil inductor/Turns=", "missing");
  expect_setting_refused("Coil inductor/Type=", "stranded or solid");
  EXPECT_EQ(billet_with(solid + Texts{"Coil inductor/Turns=1"}).coils[0].type, CoilType::solid);
  expect_refused(billet, solid + Texts{"Coil inductor/Turns=5"}, {"Turns", "one turn"});
  expect_refused(billet, solid + Texts{"Coil inductor/Fill factor=0.5"}, {"Fill factor", "solid"});
}

TEST(Coils, ARegionBelongsToOneCoilOnce)
{
  expect_setting_refused("Coil inductor/Regions=winding, winding", "twice");
  expect_setting_refused("Coil inductor/Return regions=winding", "already in the coil 'inductor'");
  expect_refused(billet, second + Texts{"Coil second/Regions=b, winding"}, {"Coil second/Regions", "already"});
}

TEST(Coils, ASolidOneMustConduct)
{
  expect_refused(billet, solid + Texts{"Region winding/Material="}, {"'winding'", "does not conduct"});
  expect_refused(billet, solid + Texts{"Material steel/Resistivity="}, {"does not conduct"});
}

TEST(Coils, ASolidOneMustNotTouchTheAxis)
{
  const Texts disc = solid + Texts{"Region winding/Radius=36"};
  const Texts hole{"Region hole/Shape=cylinder", "Region hole/Radius=26", "Region hole/Material=air"};
  expect_refused(billet, disc, {"'winding'", "touches the axis"});
  expect_refused(billet, disc + hole + Texts{"Region hole/Z=-33, 30"}, {"touches the axis"});
  EXPECT_NO_THROW(billet_with(disc + hole + Texts{"Region hole/Z=-33, 33"}));
  expect_refused(billet, disc + Texts{"Region winding/Z=", "Region winding/Shape=sphere"}, {"touches the axis"});
  expect_refused(billet,
                 solid + Texts{"Region winding/Z=", "Region winding/Radius=", "Region winding/Shape=revolved",
                               "Region winding/Points=0, 60; 9, 60; 9, 70"},
                 {"touches the axis"});
}

TEST(PlanarBalance, OpenOrPartlyOpenSpaceNeedsCurrentsThatSumToZero)
{
  expect_refused(two_wires, no_return, {"Coil line", "sum to zero", "30 ampere-turns"});
  expect_refused(two_wires, no_return + Texts{"Air/X=-5, 5"}, {"sum to zero"});
  EXPECT_NO_THROW(read_case_text(two_wires, no_return + Texts{"Air/X=-5, 5", "Air/Y=-5, 5"}));
  EXPECT_NO_THROW(read_case_text(two_wires, no_return + Texts{"Air/Radius=5"}));
}

TEST(PlanarBalance, CurrentDrivenCoilsBalanceTogetherWithTheirPhases)
{
  const Texts other = no_return + Texts{"Coil other/Regions=back", "Coil other/Type=stranded", "Coil other/Turns=6",
                                        "Coil other/Current=5 A peak"};
  EXPECT_NO_THROW(read_case_text(two_wires, other + Texts{"Coil other/Phase=180 deg"}));
  expect_refused(two_wires, other + Texts{"Coil other/Phase=120 deg"}, {"sum to zero"});
}

TEST(PlanarBalance, ACoilWhoseCurrentIsFreeBalancesByItself)
{
  const Texts voltage{"Coil line/Current=", "Coil line/Voltage=1 V rms"};
  EXPECT_NO_THROW(read_case_text(two_wires, voltage));
  expect_refused(two_wires, voltage + no_return, {"Coil line", "Return regions"});
}

TEST(PlanarBalance, APowerOrALimitThatAnswersToTheFieldMakesTheCurrentFree)
{
  const Texts pair = no_return + opposite;
  expect_refused(two_wires, pair + Texts{"Coil line/Current=", "Coil line/Power=1"}, {"Coil line", "is free"});
  expect_refused(two_wires, pair + Texts{"Coil line/Maximum voltage=1 V rms"}, {"Coil line", "is free"});
  expect_refused(two_wires, pair + Texts{"Coil line/Maximum power=1"}, {"Coil line", "is free"});
  expect_refused(two_wires, pair + Texts{"Coil line/Maximum current=8 A peak"}, {"leave 6 ampere-turns"});
  EXPECT_NO_THROW(read_case_text(two_wires, pair + Texts{"Coil line/Maximum current=10 A peak"}));
  EXPECT_NO_THROW(read_case_text(two_wires, {"Coil line/Current=", "Coil line/Power=1", "Coil line/Maximum power=1"}));
}

TEST(PlanarBalance, CurrentsOfTimeBalanceAtAllTimes)
{
  const Texts ramp = no_return + opposite +
                     Texts{"Material m/Thermal conductivity=1",
                           "Material m/Specific heat=1",
                           "Material m/Density=1",
                           "Region go/Material=m",
                           "Heat/Regions=go",
                           "Heat/Initial temperature=20 C",
                           "Time/End=4",
                           "Coil line/Current=formula 10*min(t, 1) peak"};
  EXPECT_NO_THROW(read_case_text(two_wires, ramp + Texts{"Coil other/Current=table 0 s: 0; 1 s: -5 peak"}));
  expect_refused(two_wires, ramp + Texts{"Coil other/Current=table 0 s: 0; 2 s: -5 peak"},
                 {"leave 15 ampere-turns (peak) at t = 1 s"});
}

TEST(PlanarBalance, ALimitedSourceIsNoPathForTheReturnCurrent)
{
  const Texts closed =
      no_return + opposite +
      Texts{"Air/Radius=5", "Air/Flux normal=r max", "Coil other/Current=", "Coil other/Voltage=1 rms"};
  EXPECT_NO_THROW(read_case_text(two_wires, closed));
  expect_refused(two_wires, closed + Texts{"Coil other/Maximum current=1 rms"}, {"Coil other", "sum to zero"});
}

TEST(PlanarBalance, FluxNormalAllRoundNeedsAPathForTheReturnCurrent)
{
  const Texts closed = no_return + Texts{"Air/Radius=5", "Air/Flux normal=r max"};
  expect_refused(two_wires, closed, {"sum to zero", "Flux normal"});
  EXPECT_NO_THROW(read_case_text(two_wires, closed + Texts{"Material m/Resistivity=1", "Region back/Material=m"}));
}
} // namespace
} // namespace eddyheat

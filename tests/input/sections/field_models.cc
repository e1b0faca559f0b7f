#include <input/examples.h>

namespace eddyheat
{
namespace
{
const Texts two{"Electromagnetics/Frequency=2 kHz, formula 100 + max(t, 1) kHz",
                "Coil inductor/Current=3 A peak, table 0 s: 0; 2 s: 4 A peak"};
const Texts litz{"Region winding/Material=copper", "Coil inductor/Strands=100", "Coil inductor/Strand diameter=0.1"};
const std::string time_domain = "Electromagnetics/Phasor=time domain";

TEST(FrequencyLists, EachItemMayBeAScheduleAndSurvivesInTheResolvedFile)
{
  const Case problem = read_case_text(read_case_text(billet, two).resolved).problem;
  const Conditions at{room_temperature, 1.5};
  EXPECT_EQ(problem.electromagnetics->frequencies.at(1)(at), 101500);
  EXPECT_EQ(problem.coils[0].amplitudes.at(0)(at), 3);
  EXPECT_EQ(problem.coils[0].amplitudes.at(1)(at), 3);
}

TEST(FrequencyLists, WhatDoesNotFitIsRefusedByName)
{
  expect_refused(billet, {two[0]}, {"Coil inductor/Current", "one amplitude for each frequency"});
  expect_setting_refused("Electromagnetics/Frequency=1,5 kHz", "decimals");
  expect_setting_refused("Electromagnetics/Frequency=1 kHz, 1000 Hz", "twice");
  expect_refused(billet, two + Texts{"Electromagnetics/Harmonics=1, 3"}, {"Harmonics", "mixing products"});
  expect_refused(billet, two + Texts{"Coil inductor/Waveform=triangle"}, {"Waveform", "list"});
  expect_refused(billet, two + Texts{"Material steel/Density=formula 7000 + f"}, {"Frequency", "depends on f"});
  expect_refused(billet,
                 two + Texts{"Electromagnetics/Follow resonance=inductor", "Coil inductor/Series capacitance=1 uF"},
                 {"Follow resonance", "list"});
  for (const std::string orders : {"3, 5", "1, 1", "1, 2.5"})
    expect_setting_refused("Electromagnetics/Harmonics=" + orders, "1, 3, 5");
}

TEST(Lumping, BothDegreesAreOne)
{
  const std::string lumped = "Electromagnetics/Material matrices=lumped";
  const Case problem = read_case_text(read_case_text(billet, {lumped}).resolved).problem;
  EXPECT_EQ(std::tuple(problem.electromagnetics->degree, problem.heat->degree), std::tuple(1, 1));
  for (const std::string section : {"Electromagnetics", "Heat"})
    expect_refused(billet, {lumped, section + "/Degree=2"}, {section + "/Degree", "lowest order"});
}

TEST(TimeDomain, WhatItHasNoModelForIsRefusedByName)
{
  expect_warning({time_domain}, {"periods"});
  expect_refused(billet, {two[1], time_domain, "Electromagnetics/Frequency=10 kHz, 13.1 kHz"},
                 {"Frequency", "common period"});
  expect_refused(billet, litz + Texts{time_domain}, {"Phasor", "Strands"});
  expect_refused(billet, {time_domain, "Coil inductor/Maximum power=1 kW"}, {"Phasor", "limits"});
  expect_refused(billet, {time_domain, "Time/Scheme=second order"}, {"Time/Scheme", "implicit Euler"});
  expect_refused(billet, {time_domain, "Material steel/Relative permeability=9", "Material steel/Coercive field=9"},
                 {"Phasor", "magnetic loss"});
}

TEST(Litz, ItNeedsItsStrandsAndTheirMaterial)
{
  EXPECT_EQ(billet_with(litz).coils[0].litz->strand_diameter, 1e-4);
  expect_refused(billet, {litz[1], litz[2]}, {"Strands", "Material"});
  expect_refused(billet, {litz[0], litz[1]}, {"Strand diameter", "missing"});
  expect_refused(billet, litz + Texts{"Coil inductor/Fill factor=0.5"}, {"Fill factor", "Strands"});
}

TEST(CouplingOptions, ThoseThatCannotActAreRefusedOrWarnedOf)
{
  expect_setting_refused("Coupling/Tolerance=1 K", "accelerated");
  expect_warning({"Coupling/Source term=true"}, {"no stranded winding is heated"});
  expect_refused(billet, {"Coupling/Source term=true", "Dimension=3D"}, {"Source term", "gauge"});
}
} // namespace
} // namespace eddyheat

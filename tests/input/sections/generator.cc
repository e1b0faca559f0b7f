#include <input/examples.h>

namespace eddyheat
{
namespace
{
const Texts other_coil{"Region b/Shape=cylinder", "Region b/Radius=40, 50",   "Region b/Z=0, 1",
                       "Coil other/Regions=b",    "Coil other/Type=stranded", "Coil other/Turns=2"};
const Texts hold{"Coil inductor/Hold probe=rim", "Coil inductor/Hold temperature=800 C"};
const Texts resonant{"Electromagnetics/Follow resonance=inductor", "Coil inductor/Series capacitance=50 uF"};

Case resolved_billet_with(const Texts &settings)
{
  return read_case_text(read_case_text(billet, settings).resolved).problem;
}

TEST(Limits, TheyArePeakValuesAndAbsentByDefault)
{
  const Coil coil =
      resolved_billet_with({"Coil inductor/Maximum current=1 kA rms", "Coil inductor/Maximum voltage=40 V peak",
                            "Coil inductor/Maximum power=2 kW"})
          .coils[0];
  EXPECT_NEAR(coil.most_current, 1414.2136, 1e-4);
  EXPECT_EQ(std::tuple(coil.most_voltage, coil.most_power), std::tuple(40.0, 2000.0));
  const Coil plain = billet_with({}).coils[0];
  EXPECT_TRUE(std::isinf(plain.most_current) && std::isinf(plain.most_voltage) && std::isinf(plain.most_power));
}

TEST(Limits, FaultyOnesAreRefused)
{
  expect_setting_refused("Coil inductor/Maximum current=5 A", "rms or peak");
  expect_setting_refused("Coil inductor/Maximum voltage=5 A rms", "wrong kind");
  expect_setting_refused("Coil inductor/Maximum voltage=0 V rms", "positive");
  expect_setting_refused("Coil inductor/Maximum power=-1", "negative");
  for (const std::string limit : {"current=1 rms", "voltage=1 rms", "power=1"})
    expect_refused(billet, other_coil + Texts{"Coil other/Resistance=1", "Coil other/Maximum " + limit},
                   {"Coil other/Maximum", "source"});
}

TEST(Hold, ItNamesAProbeAndATemperatureOfTime)
{
  const Case problem = resolved_billet_with(
      other_coil + Texts{"Probe the core/Point=0, 0", "Coil other/Power=1 kW", "Coil other/Hold probe=the core",
                         "Coil other/Hold temperature=table 0 s: 20 C; 10 s: 820 C; 10 s: 500 C"});
  EXPECT_FALSE(problem.coils[0].hold);
  ASSERT_TRUE(problem.coils[1].hold);
  EXPECT_EQ(problem.coils[1].hold->probe, 1);
  Conditions at;
  at.time = 5;
  EXPECT_DOUBLE_EQ(problem.coils[1].hold->temperature(at), 693.15);
  at.time = 11;
  EXPECT_DOUBLE_EQ(problem.coils[1].hold->temperature(at), 773.15);
}

TEST(Hold, ItNeedsBothEntriesASourceAndHeat)
{
  const Texts other_holds = other_coil + Texts{"Coil other/Hold probe=rim", "Coil other/Hold temperature=80 C"};
  expect_refused(billet, {hold[0]}, {"Hold temperature", "missing"});
  expect_refused(billet, {hold[1]}, {"Hold probe", "missing"});
  expect_refused(billet, {hold[1], "Coil inductor/Hold probe=rum"}, {"unknown probe 'rum'", "'rim'"});
  expect_refused(billet, hold + Texts{"Probe rim/Point="}, {"unknown probe", "Add a Probe"});
  expect_refused(billet, {hold[0], "Coil inductor/Hold temperature=800"}, {"C or K"});
  expect_refused(billet, other_holds, {"Coil other/Hold probe", "source"});
  expect_refused(billet, hold + other_holds + Texts{"Coil other/Power=1"}, {"'inductor' already holds"});
  expect_refused(two_wires, {"Probe p/Point=0, 0", "Coil line/Hold probe=p"}, {"Hold probe", "Heat section"});
  expect_refused(billet, {hold[0], "Coil inductor/Hold temperature=formula 300 + t", "Time/End=steady state"},
                 {"Hold temperature", "steady state"});
}

TEST(Resonance, ItNamesADrivenCoilWithACapacitor)
{
  EXPECT_FALSE(billet_with({}).electromagnetics->resonant_coil);
  const Texts tank =
      other_coil + Texts{"Coil other/Series capacitance=1 uF", "Electromagnetics/Follow resonance=other"};
  EXPECT_EQ(resolved_billet_with(tank + Texts{"Coil other/Power=1"}).electromagnetics->resonant_coil, 1);
  expect_refused(billet, tank, {"Follow resonance", "no source"});
  expect_setting_refused("Electromagnetics/Follow resonance=inductor", "Series capacitance");
  expect_setting_refused("Electromagnetics/Follow resonance=inducer", "nearest known name is 'inductor'");
}

TEST(Resonance, OnlyElectricalPropertiesMayDependOnTheFrequency)
{
  EXPECT_NO_THROW(billet_with(resonant + Texts{"Material steel/Resistivity=formula 1e-6 + 1e-12*f"}));
  for (const std::string name : {"Thermal conductivity", "Specific heat", "Density"})
    expect_refused(billet, resonant + Texts{"Material steel/" + name + "=formula 1 + f"},
                   {"Follow resonance", "'steel' depends on f"});
}

TEST(StopWhen, ItReadsProbesAndHeatedRegions)
{
  using Reading = StopCondition::Reading;
  const std::vector<StopCondition> all =
      resolved_billet_with({"Region winding/Material=steel", "Heat/Regions=winding, billet", "Probe hot max/Point=0, 0",
                            "Time/Stop when=hot max > 900 C, billet mean>=800 K, winding max <= 100 C, billet<300 K"})
          .time.stop_when;
  ASSERT_EQ(all.size(), 4U);
  const auto fields = [](const StopCondition &c) { return std::tuple(c.reading, c.index, c.rising, c.temperature); };
  EXPECT_EQ(fields(all[0]), std::tuple(Reading::probe, 1, true, 900 + 273.15));
  EXPECT_EQ(fields(all[1]), std::tuple(Reading::mean, 1, true, 800.0));
  EXPECT_EQ(fields(all[2]), std::tuple(Reading::maximum, 0, false, 100 + 273.15));
  EXPECT_EQ(fields(all[3]), std::tuple(Reading::maximum, 1, false, 300.0));
  EXPECT_EQ(all[1].text, "billet mean>=800 K");
}

TEST(StopWhen, AFaultyConditionIsRefused)
{
  expect_setting_refused("Time/Stop when=rim = 900 C", "not a comparison");
  expect_setting_refused("Time/Stop when=> 900 C", "not a comparison");
  expect_setting_refused("Time/Stop when=rim >", "missing");
  expect_setting_refused("Time/Stop when=rim > 900", "C or K");
  expect_setting_refused("Time/Stop when=bilet mean > 900 C", "nearest known name is 'billet mean'");
  expect_setting_refused("Time/Stop when=winding mean > 900 C", "'winding' is not heated");
  expect_refused(billet, {"Time/End=steady state", "Time/Stop when=rim > 9 C"}, {"Stop when", "steady state"});
}
} // namespace
} // namespace eddyheat

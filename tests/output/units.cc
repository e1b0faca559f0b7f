#include <eddyheat/output/units.h>

#include <gtest/gtest.h>

namespace eddyheat
{
using Unit = Result::Unit;

TEST(ShownUnits, NamesEndInTheUnit)
{
  EXPECT_EQ(shown_name({"billet", "power", Unit::watt}), "billet.power_W");
  EXPECT_EQ(shown_name({"axis", "temperature", Unit::temperature}), "axis.temperature_C");
  EXPECT_EQ(shown_name({"coil", "current", Unit::ampere_peak}), "coil.current_A_rms");
  EXPECT_EQ(shown_name({"coil", "voltage", Unit::volt_peak}), "coil.voltage_V_rms");
  EXPECT_EQ(shown_name({"coil", "resistance", Unit::ohm}), "coil.resistance_ohm");
  EXPECT_EQ(shown_name({"a.b", "mutual_inductance", Unit::henry}), "a.b.mutual_inductance_H");
  EXPECT_EQ(shown_name({"gap", "Bz_re", Unit::tesla}), "gap.Bz_re_T");
  EXPECT_EQ(shown_name({"run", "peak_memory", Unit::megabyte}), "run.peak_memory_MB");
  EXPECT_EQ(shown_name({"run", "steps", Unit::none}), "run.steps");
}

TEST(ShownUnits, TemperaturesBecomeCelsiusButDifferencesStay)
{
  EXPECT_NEAR(shown_value({"", "", Unit::temperature, 373.15}), 100, 1e-12);
  EXPECT_EQ(shown_value({"", "", Unit::kelvin, 0.5}), 0.5);
}

TEST(ShownUnits, CurrentsAndVoltagesBecomeRmsButFluxDensitiesStayPeak)
{
  EXPECT_NEAR(shown_value({"", "", Unit::volt_peak, 325.269}), 230, 1e-3);
  EXPECT_NEAR(shown_value({"", "", Unit::ampere_peak, 14.1421}), 10, 1e-4);
  EXPECT_EQ(shown_value({"", "", Unit::tesla, 1.5}), 1.5);
}

TEST(ShownUnits, ReadersGetAPrefixThatSuits)
{
  EXPECT_EQ(readable({"", "", Unit::henry, 4.4927e-7}), "449.27 nH");
  EXPECT_EQ(readable({"", "", Unit::watt, -5231.1}), "-5.2311 kW");
  EXPECT_EQ(readable({"", "", Unit::watt, 999.9999}), "1 kW");
  EXPECT_EQ(readable({"", "", Unit::watt, 0}), "0 W");
  EXPECT_EQ(readable({"", "", Unit::watt, 3e-20}), "3e-20 W");
  EXPECT_EQ(readable({"", "", Unit::temperature, 1473.15}), "1200.00 C");
  EXPECT_EQ(readable({"", "", Unit::none, 1234567}), "1234567");
}
} // namespace eddyheat

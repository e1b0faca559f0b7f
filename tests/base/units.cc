#include <eddyheat/base/units.h>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>
#include <sstream>
#include <tuple>

namespace eddyheat
{
namespace
{
void expect_equal_units(const std::string &unit, double factor, const std::string &other)
{
  const std::optional<Unit> a = parse_unit(unit), b = parse_unit(other);
  ASSERT_TRUE(a && b) << unit << ", " << other;
  EXPECT_TRUE(a->same_kind(*b)) << unit;
  EXPECT_NEAR(a->to_si(1) / b->to_si(factor), 1, 1e-15) << unit;
}

TEST(Units, PrefixesScale)
{
  expect_equal_units("kHz", 1e3, "Hz");
  expect_equal_units("MS/m", 1e6, "S/m");
  expect_equal_units("uF", 1e-6, "F");
  expect_equal_units("µF", 1e-6, "F");
  expect_equal_units("mohm", 1e-3, "Ω");
  expect_equal_units("ms", 1e-3, "s");
  expect_equal_units("kJ/kg", 1, "J/g");
}

TEST(Units, UnitsOutsideSIHaveTheirDefinedSizes)
{
  expect_equal_units("min", 60, "s");
  expect_equal_units("h", 60, "min");
  expect_equal_units("in", 25.4, "mm");
  expect_equal_units("ft", 12, "inch");
  expect_equal_units("deg", std::atan(1.0) / 45, "rad");
  expect_equal_units("%", 0.01, "");
}

TEST(Units, DerivedUnitsObeyTheirLaws)
{
  expect_equal_units("V A", 1, "W");
  expect_equal_units("W*s", 1, "J");
  expect_equal_units("V/A", 1, "ohm");
  expect_equal_units("A/V", 1, "S");
  expect_equal_units("A s/V", 1, "F");
  expect_equal_units("ohm·s", 1, "H");
  expect_equal_units("V s/m^2", 1, "T");
  expect_equal_units("kg m2/s2", 1, "J");
}

TEST(Units, PowersApplyToThePrefixToo)
{
  expect_equal_units("g/cm^3", 1000, "kg/m³");
  expect_equal_units("ohm mm2/m", 100, "uohm cm");
}

TEST(Units, AllAfterASlashDivides)
{
  for (const char *unit : {"W/m^2/K", "W/m2 K", "W/m2K", "W m^-2 K^-1", "W m-2 K-1", "W/(m² °C)"})
    expect_equal_units(unit, 1, "W/(m^2 K)");
}

TEST(Units, KindsDiffer)
{
  EXPECT_FALSE(parse_unit("ms")->same_kind(*parse_unit("mS")));
  EXPECT_FALSE(parse_unit("rad/s")->same_kind(*parse_unit("Hz")));
  EXPECT_FALSE(parse_unit("deg")->same_kind(*parse_unit("%")));
}

TEST(Units, ThoseThatTablesRunTogetherAreProducts)
{
  for (const char *unit : {"W/mK", "W/(mK)", "W/m-K", "W/m.K", "W/m°C"})
    expect_equal_units(unit, 1, "W/(m K)");
  for (const char *unit : {"µΩcm", "uohm-cm", "uOhm.cm"})
    expect_equal_units(unit, 1e-8, "ohm m");
  expect_equal_units("Ωmm²/m", 1e-6, "ohm m");
  expect_equal_units("m/(Ωmm²)", 1e6, "S/m");
  expect_equal_units("kJ/kgK", 1000, "J/(kg K)");
  expect_equal_units("mK", 1e-3, "K");
}

TEST(Units, ThoseOfOlderAndAmericanDataSheetsHaveTheirPublishedFactors)
{
  for (const auto &[unit, factor, si] : {std::tuple{"Oe", 79.57747, "A/m"},
                                         {"kG", 0.1, "T"},
                                         {"kGs", 0.1, "T"},
                                         {"Btu/lb-°F", 4186.8, "J/(kg K)"},
                                         {"BTU/(hr ft degF)", 1.730735, "W/(m K)"},
                                         {"Btu-in/hr-ft^2-°F", 0.1442279, "W/(m K)"},
                                         {"lb/in^3", 27679.9, "kg/m^3"},
                                         {"g/cc", 1000, "kg/m^3"},
                                         {"cal/g°C", 4186.8, "J/(kg K)"},
                                         {"% IACS", 5.8e5, "S/m"},
                                         {"%IACS", 5.8e5, "S/m"}})
  {
    ASSERT_TRUE(parse_unit(unit) && parse_unit(unit)->same_kind(*parse_unit(si))) << unit;
    EXPECT_NEAR(parse_unit(unit)->to_si(1) / factor, 1, 1e-6) << unit;
  }
}

TEST(Units, TheyMayBeSpeltOut)
{
  for (const auto &[spelt, symbols] : {std::pair{"A_per_meter", "A/m"},
                                       {"kA_per_meter", "kA/m"},
                                       {"Amperes per metre", "A/m"},
                                       {"ampere-turns per inch", "A/in"},
                                       {"At/m", "A/m"},
                                       {"Tesla", "T"},
                                       {"mTesla", "mT"},
                                       {"millitesla", "mT"},
                                       {"kGauss", "kG"},
                                       {"kilogauss", "kG"},
                                       {"OERSTEDS", "Oe"},
                                       {"microhm-cm", "uohm cm"},
                                       {"micro-ohm-centimetres", "uohm cm"},
                                       {"micro Ω m", "uohm m"},
                                       {"ohm_m", "ohm m"},
                                       {"megasiemens/meter", "MS/m"},
                                       {"watts per meter-kelvin", "W/(m K)"},
                                       {"W per square metre per degree Celsius", "W/(m^2 K)"},
                                       {"W/m deg C", "W/(m K)"},
                                       {"kilojoules per kilogram kelvin", "kJ/(kg K)"},
                                       {"kg per cubic meter", "kg/m^3"},
                                       {"grams per centimeter cubed", "g/cm^3"},
                                       {"revolutions per minute", "rpm"},
                                       {"degrees", "deg"},
                                       {"seconds", "s"}})
    expect_equal_units(spelt, 1, symbols);
  for (const char *unit : {"MOHM", "per", "mm square", "meter per", "ampere turns", "kilo"})
    EXPECT_FALSE(parse_unit(unit)) << unit;
}

TEST(Units, MalformedUnitsAreNone)
{
  for (const char *unit : {"furlong", "khz", "kmin", "m/", "/m", "m//s", "(m", "m)", "()", "m^", "m^x", "000", "m 2"})
    EXPECT_FALSE(parse_unit(unit)) << unit;
}

TEST(Units, MillimetresGiveTheSameDoubleAsMetres)
{
  EXPECT_TRUE(rc::check(
      []
      {
        const int n = *rc::gen::inRange(-100000, 100000);
        RC_ASSERT(parse_unit("mm")->to_si(n) == std::stod(std::to_string(n) + "e-3"));
      }));
}

TEST(Measures, OnlyAFiniteNumberStartsOne)
{
  for (const char *text : {"", "mm", "nan", "inf", "1e999", "+-1", "- 1"})
    EXPECT_FALSE(parse_measure(text)) << text;
  EXPECT_EQ(parse_measure("+.5mm")->number, 0.5);
  EXPECT_EQ(parse_measure("+.5mm")->unit, "mm");
}

TEST(Measures, APrintedNumberComesBackWithItsUnit)
{
  EXPECT_TRUE(rc::check(
      [](double number)
      {
        std::ostringstream text;
        text.precision(17);
        text << " " << number << "  ohm m ";
        RC_ASSERT(parse_measure(text.str())->number == number);
        RC_ASSERT(parse_measure(text.str())->unit == "ohm m");
      }));
}
} // namespace
} // namespace eddyheat

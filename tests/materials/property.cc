#include <eddyheat/materials/material.h>

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace eddyheat
{
namespace
{
std::string run_error_of(const Property &property, const Conditions &at)
{
  try
  {
    property(at);
  }
  catch (const RunError &error)
  {
    return error.what();
  }
  return "";
}

TEST(Formula, VariablesHaveTheirMeanings)
{
  const Conditions at{373.15, 2, 50, {3, 4, 7}};
  for (const auto &[text, value] : {std::pair{"T", 373.15},
                                    {"TC", 100},
                                    {"t", 2},
                                    {"f", 50},
                                    {"x", 3},
                                    {"y", 4},
                                    {"z", 7},
                                    {"r", 5},
                                    {"mu0/pi*1e7", 4}})
    EXPECT_NEAR(Formula(text)(at), value, 1e-12) << text;
}

TEST(Formula, FunctionsAndLogicFollowMathematics)
{
  const Conditions at{300, 2};
  for (const auto &[text, value] : {std::pair{"if(t > 1 && t <= 2, 5, 6)", 5.0},
                                    {"if (t < 1 || t != 2, 5, 6)", 6},
                                    {"if(t == 2, 1, sqrt(-t))", 1},
                                    {"t >= 2", 1},
                                    {"-t^2", -4},
                                    {"log(exp(t))", 2},
                                    {"log10(50*t)", 2},
                                    {"max(1, t, 0) + min(t, 3)", 4},
                                    {"pow(t, 3) + mod(7, t) + floor(t/3) + ceil(t/3)", 10},
                                    {"erf(t) + erfc(t)", 1},
                                    {"sin(pi/t) + sign(-t) + abs(-t)", 2}})
    EXPECT_NEAR(Formula(text)(at), value, 1e-14) << text;
}

TEST(Formula, NoFunctionHidesANaN)
{
  for (const char *text : {"max(1, sqrt(-T))", "min(sqrt(-T), 1)", "if(sqrt(-T), 1, 2)"})
    EXPECT_TRUE(std::isnan(Formula(text)({}))) << text;
}

TEST(Formula, WhatIsNotOneExpressionIsRefused)
{
  for (const char *text : {"", "T = 5", "if(T = 5, 1, 2)", "1,5*T", "1 +", "(T", "foo(T)", "5 T", "\"a\""})
    EXPECT_THROW(Formula{text}, std::invalid_argument) << text;
}

TEST(Formula, ComparisonsDoNotChain)
{
  for (const char *text :
       {"1 < t < 2", "1<=t<=2", "2 > t >= 1", "t == T == 1", "1 < t != 0", "1 < abs(t) < 2", "1 < (t + 1)*2 < 5",
        "1 < max(t, 0) < 2", "T > 0 && 1 < t < 2", "if(1 < t < 2, 1, 0)", "t > 0 ? 1 < t < 2 : 0"})
    EXPECT_THROW(Formula{text}, std::invalid_argument) << text;
  for (const char *text :
       {"1 < t && t < 3", "t < 1 || t >= 2", "(1 < t)*(t < 3)", "(t > 1) == (T > 1)", "if(t > 1, t < 3, t > 5)",
        "t < 1 ? t < 0 : t > 1", "(t > 0) + (T > 0) > 1", "0.5 && t", "0.5 && 0.5", "0.5 || 0"})
    EXPECT_EQ(Formula(text)({300, 2}), 1) << text;
}

TEST(Formula, ModIsPeriodicThroughZero)
{
  EXPECT_TRUE(rc::check(
      []
      {
        const double period = *rc::gen::inRange(1, 100) / 8.0, phase = *rc::gen::inRange(0, 64) * period / 64;
        const double value = phase + *rc::gen::resize(100, rc::gen::inRange(-50, 50)) * period;
        RC_ASSERT(Formula("mod(t, f)")({300, value, period}) == phase);
      }));
  EXPECT_NEAR(Formula("asinh(-1e9)")({}), -std::log(2e9), 1e-12);
}

TEST(Formula, UnknownVariablesAreListed)
{
  EXPECT_EQ(Formula("T*Q").names(), (std::vector<std::string>{"Q", "T"}));
}

TEST(Property, ItKnowsWhatItDependsOn)
{
  const Property formula(Formula("TC*r")), table(LinearTable{Variable::time, {1, 2}, {3, 4}});
  EXPECT_TRUE(formula.depends_on(Variable::temperature) && formula.depends_on(Variable::place));
  EXPECT_FALSE(formula.depends_on(Variable::time) || formula.depends_on(Variable::frequency));
  EXPECT_TRUE(table.depends_on(Variable::time));
  EXPECT_EQ(table.corners(Variable::time), (std::vector<double>{1, 2}));
  EXPECT_TRUE(table.corners(Variable::temperature).empty());
  EXPECT_TRUE(Property(Formula("2*3")).equals(6));
}

TEST(Property, ATableOfALineIsThatLineBetweenItsEndsAndConstantBeyond)
{
  EXPECT_TRUE(rc::check(
      []
      {
        LinearTable table{Variable::frequency, {}, {}};
        for (const int x : *rc::gen::nonEmpty(rc::gen::container<std::set<int>>(rc::gen::inRange(0, 100000))))
        {
          table.arguments.push_back(x);
          table.values.push_back(7 - 3.0 * x);
        }
        const double f = *rc::gen::inRange(0, 1000000) / 7.0;
        const double expected = 7 - 3 * std::clamp(f, table.arguments.front(), table.arguments.back());
        RC_ASSERT(std::abs(Property(table)({300, 0, f}) - expected) < 1e-9);
      }));
}

TEST(Property, TheReciprocalIsTakenAfterInterpolation)
{
  EXPECT_DOUBLE_EQ(Property(LinearTable{Variable::temperature, {300, 500}, {1, 3}}).reciprocal()({400}), 0.5);
  EXPECT_TRUE(Property(4).reciprocal().equals(0.25));
}

TEST(Property, AnUnphysicalValueFailsTheRunWithItsOriginAndConditions)
{
  const Property property(Formula("100 - TC"), ranges::positive, {"a.prm", 7, "Material m/Density"});
  EXPECT_EQ(run_error_of(property, {300}), "");
  const std::string message = run_error_of(property.reciprocal(), {423.15});
  for (const char *part : {"a.prm:7: Material m/Density", "-50", "T = 150 C", "positive"})
    EXPECT_NE(message.find(part), std::string::npos) << message;
  EXPECT_THROW(property.refuse_if_unphysical({423.15}), InputError);
}

TEST(Property, NaNAndInfinityFailTheRunButNotTheInput)
{
  for (const auto &[text, word] : {std::pair{"sqrt(-T)", "NaN"}, {"sqrt(-1)", "NaN"}, {"1/t", "infinite"}})
  {
    const Property property{Formula(text)};
    EXPECT_NO_THROW(property.refuse_if_unphysical({}));
    EXPECT_NE(run_error_of(property, {}).find(word), std::string::npos) << text;
  }
}

TEST(Material, AirNeitherConductsNorIsMagnetic)
{
  const Material air;
  EXPECT_FALSE(air.conducts() || air.is_magnetic());
  EXPECT_TRUE(std::isinf(air.skin_depth({300, 0, 50})));
}

TEST(Material, TheSkinDepthIsTheHandbookValue)
{
  Material copper;
  copper.conductivity = 5.8e7;
  EXPECT_NEAR(copper.skin_depth({300, 0, 1e6}), 66.1e-6, 0.05e-6);
  copper.magnetism = Magnetism(100);
  EXPECT_NEAR(copper.skin_depth({300, 0, 1e6}), 6.61e-6, 0.005e-6);
  EXPECT_TRUE(copper.conducts() && copper.is_magnetic());
}
} // namespace
} // namespace eddyheat

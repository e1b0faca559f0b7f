#include <eddyheat/materials/enthalpy.h>

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace eddyheat
{
namespace
{
Property law(const std::string &text)
{
  return Property(Formula(text), ranges::positive);
}

Enthalpy enthalpy_of(const Property &density, const Property &specific_heat, double reference = 300)
{
  Material material;
  material.density = density;
  material.specific_heat = specific_heat;
  return {material, reference, 50};
}

/// Both by the table and, through a factor of place that is 1, by quadrature.
void expect_integral(const std::string &capacity, double (*antiderivative)(double))
{
  for (const std::string &text : {capacity, "(1 + z)*(" + capacity + ")"})
  {
    const Enthalpy enthalpy = enthalpy_of(1, law(text));
    const Formula exact(capacity);
    for (double temperature = 5.3; temperature < 2000; temperature += 3.37)
    {
      const Enthalpy::Value value = enthalpy(temperature, {});
      ASSERT_NEAR(value.enthalpy / (antiderivative(temperature) - antiderivative(300)), 1, 1e-9)
          << text << " at " << temperature;
      ASSERT_NEAR(value.capacity / exact({temperature}), 1, 1e-9) << text << " at " << temperature;
    }
  }
}

TEST(Enthalpy, ConstantPropertiesGiveALine)
{
  const Enthalpy::Value value = enthalpy_of(7900, law("10*f"))(400, {});
  EXPECT_DOUBLE_EQ(value.enthalpy, 7900 * 500 * 100.0);
  EXPECT_DOUBLE_EQ(value.capacity, 7900 * 500.0);
}

TEST(Enthalpy, LatentHeatIsReleasedEvenlyFromAnyStart)
{
  // Of the mass that melts up to a temperature, for a density of 3000 - T, and of 2000.
  const auto falling = [](double t) { return 3000 * t - t * t / 2; };
  const auto constant = [](double t) { return 2000 * t; };
  for (const auto &[density, mass] : {std::pair{"3000 - T", +falling}, {"3000 - T + z", +falling}, {"2000", +constant}})
    for (const double reference : {300.0, 930.0, 931.0, 1200.0})
    {
      Material material;
      material.density = law(density);
      material.specific_heat = 900;
      material.melting = Melting{4e5, 930, 932.5};
      const Enthalpy enthalpy(material, reference, 0);
      const auto exact = [mass = mass](double t)
      { return 900 * mass(t) + 4e5 / 2.5 * mass(std::clamp(t, 930.0, 932.5)); };
      for (const double t : {500.0, 929.9, 930.1, 932.4, 932.6, 1500.0})
      {
        ASSERT_NEAR(enthalpy(t, {}).enthalpy, exact(t) - exact(reference), 1) << density << " at " << t;
        ASSERT_NEAR(enthalpy(t, {}).capacity * 0.02 / (exact(t + 0.01) - exact(t - 0.01)), 1, 1e-7);
      }
    }
}

TEST(Enthalpy, ASmoothCapacityIsIntegratedExactly)
{
  expect_integral("400 + 2000/T + exp(T/300)",
                  [](double t) { return 400 * t + 2000 * std::log(t) + 300 * std::exp(t / 300); });
}

TEST(Enthalpy, APeakIsIntegratedExactly)
{
  expect_integral("500 + 1e5*exp(-((T - 1013.4)/3)^2)",
                  [](double t) { return 500 * t + 1.5e5 * std::sqrt(pi) * std::erf((t - 1013.4) / 3); });
}

TEST(Enthalpy, JumpsAndKinksOfAFormulaAreFound)
{
  expect_integral("if(T < 1000.003, 500, 9000)", [](double t) { return 500 * t + 8500 * std::max(0.0, t - 1000.003); });
  expect_integral("if(T < 700, 900, 500)", [](double t) { return 900 * t - 400 * std::max(0.0, t - 700); });
  expect_integral("100 + abs(T - 777.77)", [](double t) { return 100 * t + (t - 777.77) * std::abs(t - 777.77) / 2; });
}

TEST(Enthalpy, ATablePeakCountsHoweverNarrow)
{
  EXPECT_TRUE(rc::check(
      []
      {
        const double start = 100 + *rc::gen::inRange(0, 100000) / 97.0;
        const double end = start + std::pow(10.0, -*rc::gen::inRange(0, 7)), height = 1e4 / (end - start);
        const Property heat(
            LinearTable{Variable::temperature, {start, (start + end) / 2, end}, {500, 500 + height, 500}});
        for (const Property &density : {Property(2), law("2 + z*T")})
        {
          const Enthalpy enthalpy = enthalpy_of(density, heat);
          const double rise = enthalpy(1500, {}).enthalpy - enthalpy(50, {}).enthalpy;
          RC_ASSERT(std::abs(rise / (2 * 500 * 1450 + 1e4) - 1) < 1e-9);
        }
      }));
}

TEST(Enthalpy, TheCapacityIsItsDerivative)
{
  const Enthalpy enthalpy = enthalpy_of(law("8000 - 0.4*T"), law("500 + 100*sin(T/7)"));
  EXPECT_TRUE(rc::check(
      [&]
      {
        const double temperature = *rc::gen::resize(100, rc::gen::inRange(4, 8000)) / 4.0, step = 1e-3;
        const double slope =
            (enthalpy(temperature + step, {}).enthalpy - enthalpy(temperature - step, {}).enthalpy) / (2 * step);
        RC_ASSERT(std::abs(slope / enthalpy(temperature, {}).capacity - 1) < 1e-8);
      }));
}

TEST(Enthalpy, PropertiesOfPlaceAreTakenThere)
{
  EXPECT_NEAR(enthalpy_of(law("1 + x"), law("T"))(500, {2, 0, 0}).enthalpy, 3 * (500 * 500 - 300 * 300) / 2.0, 1e-6);
  EXPECT_NEAR(enthalpy_of(1, law("T + x"))(500, {2, 0, 0}).enthalpy, (502 * 502 - 302 * 302) / 2.0, 1e-6);
}

TEST(Enthalpy, AFormulaIsNotReadFarBeyondWhatIsAsked)
{
  const Enthalpy enthalpy = enthalpy_of(1, law("1 + sqrt(T - 300) + sqrt(502 - T)"));
  EXPECT_EQ(enthalpy(300, {}).enthalpy, 0);
  const double before = enthalpy(500, {}).enthalpy;
  EXPECT_NEAR(before, 200 + (std::pow(200, 1.5) + std::pow(202, 1.5) - std::pow(2, 1.5)) / 1.5, 1e-6);
  EXPECT_THROW(enthalpy(503, {}), RunError);
  EXPECT_THROW(enthalpy(299, {}), RunError);
  EXPECT_EQ(enthalpy(500, {}).enthalpy, before);
}

TEST(Enthalpy, ItReachesZeroKelvinThoughTheCapacityVanishesThere)
{
  EXPECT_NEAR(enthalpy_of(1, law("T^3"), 20.5)(0, {}).enthalpy, -std::pow(20.5, 4) / 4, 1e-5);
}

TEST(Enthalpy, ValuesDoNotDependOnEarlierQuestions)
{
  const Enthalpy fresh = enthalpy_of(1, law("exp(T/100)")), used = enthalpy_of(1, law("exp(T/100)"));
  used(1234.5, {});
  EXPECT_EQ(used(456.7, {}).enthalpy, fresh(456.7, {}).enthalpy);
}

TEST(Enthalpy, ImpossibleTemperaturesFailTheRun)
{
  for (const Property &heat : {Property(500), law("T")})
    for (const double temperature : {-1.0, 1.1e5, std::nan(""), HUGE_VAL})
      EXPECT_THROW(enthalpy_of(1, heat)(temperature, {}), RunError) << temperature;
}

TEST(Enthalpy, ACapacityThatIsNoiseFailsTheRunInsteadOfHanging)
{
  EXPECT_THROW(enthalpy_of(1, law("2 + sin(1e9*T)"))(400, {}), RunError);
  EXPECT_THROW(enthalpy_of(1, law("2 + z + sin(1e9*T)"))(400, {}), RunError);
}
} // namespace
} // namespace eddyheat

#include <eddyheat/materials/magnetic/curie_law.h>
#include <eddyheat/materials/magnetic/magnetism.h>

#include <gmock/gmock.h>
#include <rapidcheck.h>

namespace eddyheat
{
namespace
{
Property law(const std::string &text)
{
  return Property(Formula(text));
}

StaticCurve curve_of(const std::string &flux_density)
{
  return StaticCurve::from_flux_density(law(flux_density));
}

const std::string froehlich = "1.9*H/(H + 1500)";

/// The fundamental of Froehlich's polarisation, from the integral of 1/(a + sin θ) in closed form.
double froehlich_fundamental(double field_strength)
{
  const long double a = 1500.0L / field_strength;
  const long double integral =
      a > 1 ? std::acos(1 / a) / std::sqrt(a * a - 1) : std::acosh(1 / a) / std::sqrt(1 - a * a);
  return static_cast<double>(1.9 * 4 / pi * (1 - a * std::acos(0.0L) + a * a * integral));
}

/// Of the effective curve.
double polarisation(const Magnetism &magnetism, double field_strength, const Conditions &at = {})
{
  return magnetism.at(at).at_field_strength(field_strength).flux_density - mu0 * field_strength;
}

double loss(const Magnetism &magnetism, double field_strength, const Conditions &at)
{
  const Magnetism::Curve curve = magnetism.at(at);
  const Magnetism::Point point = curve.at_field_strength(field_strength);
  return pi * at.frequency * field_strength * point.flux_density * curve.lag(point).sine;
}

StaticCurve random_table(std::vector<double> &fields, std::vector<double> &values)
{
  const auto rise = [](double scale)
  { return scale * std::pow(10, *rc::gen::resize(100, rc::gen::inRange(0, 30)) / 10.0); };
  for (int rows = *rc::gen::inRange(1, 9); rows > 0; --rows)
  {
    fields.push_back((fields.empty() ? 0 : fields.back()) + rise(30));
    values.push_back((values.empty() ? 0 : values.back()) + rise(1e-3));
  }
  return StaticCurve::through(fields, values);
}

TEST(Magnetism, TheDefaultIsVacuum)
{
  EXPECT_FALSE(Magnetism().is_magnetic() || Magnetism(1).is_magnetic());
  EXPECT_DOUBLE_EQ(Magnetism::Curve().at_flux_density(1, 0).field_strength, 1 / mu0);
  EXPECT_EQ(Magnetism().at({}).lag({5, 5 * mu0, mu0}).sine, 0);
}

TEST(Magnetism, TheCurieFactorScalesWhatExceedsVacuum)
{
  const Magnetism linear(StaticCurve::from_permeability(101), law("1 - T/1000"));
  EXPECT_TRUE(linear.is_linear());
  EXPECT_DOUBLE_EQ(linear.relative_permeability({750}), 26);
  EXPECT_DOUBLE_EQ(linear.relative_permeability({1000}), 1);

  const Magnetism steel(curve_of(froehlich + " + mu0*H"), law("1 - T/1000"));
  EXPECT_NEAR(polarisation(steel, 1e4, {750}), froehlich_fundamental(1e4) / 4, 1e-6);
  EXPECT_NEAR(steel.relative_permeability({750}), 1 + 1.9 / 1500 / mu0 / 4, 1e-3);
}

TEST(Magnetism, ASquareCurveGivesFourOverPi)
{
  const Magnetism square(curve_of("1.5 + mu0*H"));
  for (const double field_strength : {100.0, 3e4, 1e9, 1e13})
    EXPECT_NEAR(polarisation(square, field_strength), 1.5 * 4 / pi, 1e-6) << field_strength;
}

TEST(Magnetism, AClippedLineGivesTheDescribingFunctionOfSaturation)
{
  const Magnetism clipped(curve_of("min(H/700, 1) + mu0*H"));
  for (double field_strength = 100; field_strength < 1e6; field_strength *= 1.07)
  {
    const double s = std::min(700 / field_strength, 1.0);
    EXPECT_NEAR(polarisation(clipped, field_strength),
                field_strength / 700 * 2 / pi * (std::asin(s) + s * std::sqrt(1 - s * s)), 1e-4);
  }
}

TEST(Magnetism, FroehlichsCurveHasItsClosedFormWhateverElseItDependsOn)
{
  const Conditions at{700.3, 1, 50};
  for (const auto &[factor, tolerance] : {std::pair{"1", 1e-6}, {"T/700.3", 1e-5}, {"f/50", 1e-6}})
  {
    const Magnetism steel(curve_of(froehlich + "*" + factor + " + mu0*H"));
    for (double h = 0.3; h < 1e7; h *= 1.13)
    {
      ASSERT_NEAR(polarisation(steel, h, at) / froehlich_fundamental(h), 1, tolerance) << factor << " at " << h;
      const double slope = mu0 + (froehlich_fundamental(1.001 * h) - froehlich_fundamental(0.999 * h)) / (0.002 * h);
      ASSERT_NEAR(steel.at(at).at_field_strength(h).slope / slope, 1, 100 * tolerance) << factor << " at " << h;
    }
  }
}

TEST(Magnetism, ACurveThatLevelsOffStillReachesEveryFluxDensity)
{
  const Magnetism flat(curve_of("1.8*tanh(H/1000)"));
  const Magnetism::Curve curve = flat.at({});
  for (double flux_density = 1e-9; flux_density < 100; flux_density *= 1.1)
    ASSERT_NEAR(curve.at_field_strength(curve.at_flux_density(flux_density, 0).field_strength).flux_density,
                flux_density, 1e-8 * flux_density);
}

TEST(Magnetism, ACurveThatFallsOnlyWhenHotFailsThere)
{
  const Magnetism steel(curve_of("if(TC > 500 && H > 3000, 0.5, 1) * tanh(H/1000) + mu0*H"));
  EXPECT_NO_THROW(polarisation(steel, 1e4, {700}));
  EXPECT_THAT(
      [&] { polarisation(steel, 1e4, {zero_celsius + 600}); },
      testing::ThrowsMessage<RunError>(testing::AllOf(testing::HasSubstr("falls"), testing::HasSubstr("600 C"))));
}

TEST(Magnetism, ATableRisesThroughItsRowsAndSaturatesBeyond)
{
  EXPECT_TRUE(rc::check(
      []
      {
        std::vector<double> fields, values;
        const StaticCurve curve = random_table(fields, values);
        const auto b = [&curve](double h) { return mu0 * h + curve.polarisation({0, 0, 0, {}, h}); };
        for (std::size_t i = 0; i < fields.size(); ++i)
          RC_ASSERT(std::abs(b(fields[i]) - values[i]) < 1e-12);
        for (double h = 1; h < fields.back(); h *= 1.01)
          RC_ASSERT(b(1.01 * h) > b(h));
        RC_ASSERT(b(1e-6) / 1e-6 > 0.333 * values[0] / fields[0]);
        const double last = values.back() - mu0 * fields.back(), far = curve.polarisation({0, 0, 0, {}, 1e9});
        RC_ASSERT(far > last - 1e-12 && far < std::max(last, 2.5) + 1e-12);
        RC_ASSERT(std::abs(b(fields.back() * (1 + 1e-12)) - values.back()) < 1e-8);
      }));
}

TEST(Magnetism, ATableThatStopsShortGoesOnByFroehlichsLaw)
{
  const auto exact = [](double h) { return 1.9 * h / (h + 1500); };
  const StaticCurve curve = StaticCurve::through({700, 2000}, {exact(700) + 700 * mu0, exact(2000) + 2000 * mu0});
  for (const double h : {2001.0, 5e3, 1e5, 1e7})
    EXPECT_NEAR(curve.polarisation({0, 0, 0, {}, h}), exact(h), 1e-12);

  // One that has saturated stays, and one that still bends upwards tends to iron's polarisation.
  EXPECT_DOUBLE_EQ(StaticCurve::through({1e3, 1e5, 2e5}, {1.2, 2.12, 2.25}).polarisation({0, 0, 0, {}, 1e7}),
                   2.25 - 2e5 * mu0);
  EXPECT_NEAR(StaticCurve::through({500, 1000}, {0.2, 0.6}).polarisation({0, 0, 0, {}, 1e7}), 2.15, 1e-3);
}

TEST(Magnetism, APermeabilityLevelsOffAtItsSaturation)
{
  const Magnetism ferrite(StaticCurve::from_permeability(law("10*T")), 0.5, 0, 0, law("120/T"));
  for (const double h : {1.0, 100.0, 1e4})
  {
    const double linear = 2999 * mu0 * h;
    EXPECT_NEAR(ferrite.instantaneous({300}).at_field_strength(h).flux_density - mu0 * h,
                0.5 * linear / std::pow(1 + std::pow(linear / 0.4, 4), 0.25), 1e-7);
  }
  EXPECT_DOUBLE_EQ(ferrite.unsaturated().relative_permeability({300, 0, 0, {}, 1e4}), 1500.5);
}

TEST(CurieLaw, ItSolvesKuzminsEquationAndEndsSmoothly)
{
  const Property factor = curie_factor_of_iron(1044);
  const auto solved = [](double temperature)
  {
    const double tau = temperature / 1044, right = (1 - std::pow(tau, 3)) / (1 + 0.25 * std::pow(tau, 1.5));
    double low = 0, high = 1;
    for (int i = 0; i < 50; ++i)
    {
      const double m = (low + high) / 2;
      (0.18 * m * m + 0.82 * std::pow(m, 4) < right ? low : high) = m;
    }
    return low;
  };
  for (double temperature = 50; temperature < 1038; temperature += 13)
    EXPECT_NEAR(factor({temperature}), solved(temperature) / solved(room_temperature), 1e-12);
  EXPECT_EQ(factor({1050}), 0);
  for (double temperature = 1030; temperature < 1055; temperature += 0.01)
  {
    ASSERT_LE(factor({temperature + 0.01}), factor({temperature}));
    ASSERT_LT(std::abs(factor({temperature + 0.01}) - 2 * factor({temperature}) + factor({temperature - 0.01})), 2e-6);
  }
}

TEST(EquivalentPermeability, ItsCurveRisesAndItsInverseReturns)
{
  EXPECT_TRUE(rc::check(
      []
      {
        static const Magnetism steel = Magnetism(curve_of(froehlich + " + mu0*H"), law("T/1000"))
                                           .with_harmonics(4e6, {2e-3, 1}, {room_temperature, 0, 1e4});
        const Magnetism::Curve curve = steel.at({*rc::gen::element(1000.0, 700.0, 1e-3), 0, 1e4});
        const double h = std::pow(10, *rc::gen::resize(100, rc::gen::inRange(-300, 800)) / 100.0);
        const Magnetism::Point point = curve.at_field_strength(h);
        RC_ASSERT(curve.at_field_strength(1.01 * h).flux_density > point.flux_density);
        RC_ASSERT(std::abs(curve.at_flux_density(point.flux_density, 0).field_strength / h - 1) < 1e-6);
        RC_ASSERT(curve.lag(point).sine >= 0 && curve.lag(point).magnetic_sine == 0);
      }));
}

TEST(Magnetism, TheInverseReturnsFromAnyGuess)
{
  EXPECT_TRUE(rc::check(
      []
      {
        std::vector<double> fields, values;
        const Magnetism steel(random_table(fields, values), *rc::gen::element(1.0, 0.3, 1e-9));
        const Magnetism::Curve curve = steel.at({});
        const double h = std::pow(10, *rc::gen::resize(100, rc::gen::inRange(-600, 700)) / 100.0);
        const Magnetism::Point point = curve.at_field_strength(h);
        for (const double guess : {0.0, 1e-12, 1.1 * h, 1e15})
          RC_ASSERT(std::abs(curve.at_flux_density(point.flux_density, guess).field_strength / h - 1) < 1e-8);
      }));
}

TEST(MagneticLoss, ACoreLossIsDeliveredAsGivenAtTheStaticPeak)
{
  const Property steinmetz = law("10 * f^1.3 * B^2.6");
  const Conditions at{300, 0, 1e5};
  const double expected = 10 * std::pow(1e5, 1.3);
  EXPECT_NEAR(loss(Magnetism(StaticCurve::from_permeability(2000), 1, steinmetz), 0.1 / (2000 * mu0), at) /
                  (expected * std::pow(0.1, 2.6)),
              1, 1e-12);
  EXPECT_NEAR(loss(Magnetism(curve_of(froehlich + " + mu0*H"), 0.5, steinmetz), 1500, at) /
                  (expected * std::pow(1.9 / 4 + 1500 * mu0, 2.6)),
              1, 1e-12);
}

TEST(MagneticLoss, WhatTheFieldCannotDeliverIsReported)
{
  const Magnetism ferrite(StaticCurve::from_permeability(10), 1, 1000);
  const Magnetism::Curve curve = ferrite.at({300, 0, 1000});
  const Magnetism::Lag lag = curve.lag(curve.at_field_strength(100));
  EXPECT_DOUBLE_EQ(lag.sine, 0.81);
  EXPECT_NEAR(lag.unmet_loss, 1000 - 0.81 * pi * 1000 * 10 * mu0 * 100 * 100, 1e-9);
  EXPECT_DOUBLE_EQ(curve.lag(curve.at_field_strength(0)).sine, 0.81);
  EXPECT_EQ(curve.lag(curve.at_field_strength(0)).unmet_loss, 0);
}

TEST(MagneticLoss, HysteresisGoesFromRayleighsCubeToASaturatedLoop)
{
  const Magnetism steel(curve_of(froehlich + " + mu0*H"), 1, 0, 800);
  const Conditions at{300, 0, 50};
  EXPECT_NEAR(loss(steel, 0.2, at) / loss(steel, 0.1, at), 8, 0.01);
  EXPECT_NEAR(loss(steel, 1e6, at) / (50 * 4 * 800 * 1.9), 1, 0.002);
  for (double h = 1; h < 1e6; h *= 1.2)
    EXPECT_LT(steel.at(at).lag(steel.at(at).at_field_strength(h)).sine, std::sin(19 * pi / 180));
}

TEST(MagneticLoss, BothKindsAddUpAndEndAtTheCuriePoint)
{
  const StaticCurve curve = curve_of(froehlich + " + mu0*H");
  const Property curie = law("T < 1000"), core = law("100*f*B^2");
  const Magnetism both(curve, curie, core, 800);
  const Conditions cold{300, 0, 50}, hot{1100, 0, 50};
  EXPECT_NEAR(loss(both, 5000, cold),
              loss(Magnetism(curve, curie, core), 5000, cold) + loss(Magnetism(curve, curie, 0, 800), 5000, cold),
              1e-6);
  const Magnetism::Lag lag = both.at(hot).lag(both.at(hot).at_field_strength(5000));
  EXPECT_EQ(lag.sine + lag.unmet_loss, 0);
}
} // namespace
} // namespace eddyheat

#include "heated_body.h"

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace heat_benchmarks;

/// A cosine along the insulated bar decays at this rate, in 1/s.
constexpr double decay = 1e-5 * pi * pi / 0.01;

Entries cosine(const std::string &scheme)
{
  return with(bar(), {"Heat/Initial temperature=formula 400 + 100*cos(pi*x/0.1)", "Heat/Degree=6", "Time/End=100 s",
                      "Time/Scheme=" + scheme, "Probe end/Point=0, 0"});
}

const std::array<std::pair<std::string, int>, 2> orders{{{"second order", 2}, {"implicit Euler", 1}}};

TEST(ParallelTimeStep, EachSchemeHasItsOrder)
{
  for (const auto &[scheme, order] : orders)
  {
    HeatedBody body(cosine(scheme));
    const auto error = [&](int steps)
    {
      body.march(steps);
      return body.readings().probes[0] - (400 + 100 * std::exp(-decay * 100));
    };
    EXPECT_NEAR(std::log2(error(10) / error(20)), order, 0.05) << scheme;
  }
}

TEST(TimeStep, TheOrdersHoldWithASurfaceThatChanges)
{
  EXPECT_NEAR(nafems_t3_temperature() - zero_celsius, 36.60, 0.005);
  for (const auto &[scheme, order] : orders)
  {
    HeatedBody body(with(nafems_t3(), {"Heat/Degree=6", "Mesh/Cell size=0.01", "Time/Scheme=" + scheme}));
    const auto error = [&](int steps)
    {
      body.march(steps);
      return body.readings().probes[0] - nafems_t3_temperature();
    };
    EXPECT_NEAR(std::log2(error(16) / error(32)), order, 0.1) << scheme;
  }
}

TEST(ParallelTimeStep, TheLocalErrorIsThatOfTheStepAndAnErrorDecaysAsTheTemperatureDoes)
{
  for (const auto &[scheme, order] : orders)
  {
    HeatedBody body(cosine(scheme));
    body.start();
    const RealVector wave = difference(body.state.temperature, RealVector(body.state.temperature.size(), 400));
    const TimeStep step = body.step_to(5);
    const double factor = std::exp(-decay * 5);
    RealVector error = scaled(-1.0, body.state.temperature);
    add(error, factor, wave);
    add(error, 400.0, RealVector(error.size(), 1));
    EXPECT_LT(largest(difference(step.local_error(body.equation), error)), 0.1 * largest(error)) << scheme;
    EXPECT_LT(largest(difference(step.propagate_error(body.equation, wave), scaled(factor, wave))),
              0.1 * 100 * (1 - factor))
        << scheme;
  }
}

TEST(ParallelTimeStep, OneVeryLongStepEndsInTheSteadyState)
{
  HeatedBody body(with(shocked_bar(), {"Time/End=1e9 s"}));
  body.march(1);
  EXPECT_LT(body.error([](const Vec3 &) { return zero_celsius + 500; }), 1e-2);
}

TEST(ParallelTimeStep, ASuddenTemperatureSpreadsAsTheErrorFunctionAndItsHeatIsCounted)
{
  for (const Entries &space : {Entries{}, {"Dimension=3D", "Region part/Z=0, 0.005", "Probe inside/Point=0.004, 0, 0"}})
  {
    HeatedBody body(with(with(shocked_bar(), space),
                         {"Heat/Degree=3", "Region part/Y=0, 0.005", "Mesh/Cell size=0.005", "Mesh/Refinement=none"}));
    body.start();
    const double enthalpy = total(body.state.enthalpy);
    double lost = 0;
    for (int step = 1; step <= 20; ++step)
      lost += body.step_to(0.5 * step).energy(&HeatState::power_lost);
    EXPECT_LT(body.error([](const Vec3 &p) { return shocked_bar_temperature(p[0], 10); }), 0.1);
    const double area = space.empty() ? 0.005 : 0.005 * 0.005;
    EXPECT_NEAR(-lost / (area * 4e6 * 500 * 2 * std::sqrt(1e-5 * 10 / pi)), 1, 1e-3);
    EXPECT_NEAR(-lost / (total(body.state.enthalpy) - enthalpy), 1, 1e-7);
  }
}

TEST(ParallelEnthalpy, APeakOfTheSpecificHeatTakesItsHeatHoweverLongTheSteps)
{
  // The peak holds 100 kJ/kg within 2 K; 400 kJ/kg go in.
  for (const auto &[scheme, order] : orders)
    for (const int steps : {1, 3, 10})
    {
      HeatedBody body(with(bar(), {"Material metal/Specific heat=table 299 C: 500; 300 C: 100500; 301 C: 500",
                                   "Time/Scheme=" + scheme}));
      body.heat_with([](const Vec3 &) { return 8000 * 400e3 / 10; });
      SCOPED_TRACE(scheme + " in " + std::to_string(steps) + " steps");
      EXPECT_NO_THROW(body.march(steps));
      EXPECT_LT(body.error([](const Vec3 &) { return zero_celsius + 600; }), 1e-5);
    }
}

TEST(ParallelEnthalpy, AStepMayEndWithinThePeak)
{
  HeatedBody body(with(bar(), {"Material metal/Specific heat=table 299 C: 500; 300 C: 100500; 301 C: 500"}));
  body.heat_with([](const Vec3 &) { return 8000 * (500 * 299.5 + 1e5 / 8) / 10; });
  body.march(1);
  EXPECT_LT(body.error([](const Vec3 &) { return zero_celsius + 299.5; }), 1e-5);
}

TEST(ParallelEnthalpy, ATemperatureIsShiftedToAGivenEnthalpy)
{
  HeatedBody body(with(bar(), {"Material metal/Specific heat=formula 500 + TC"}));
  body.start();
  const double for_ten_kelvin = 8000 * 0.1 * 0.01 * (500 * 10 + 10 * 10 / 2.0);
  body.state = body.equation.with_enthalpy(body.state.temperature, 0, body.loss_density,
                                           total(body.state.enthalpy) + for_ten_kelvin);
  EXPECT_LT(body.error([](const Vec3 &) { return zero_celsius + 10; }), 1e-6);
}

TEST(ParallelRadiation, AGoodConductorCoolsAsOneLump)
{
  HeatedBody body(with(bar(), {"Material metal/Thermal conductivity=1e7", "Heat/Initial temperature=1300 K",
                               "Surface all/Emissivity=0.8", "Surface all/Ambient temperature=300 K"}));
  const auto antiderivative = [](double kelvin)
  { return (std::atanh(300 / kelvin) - std::atan(300 / kelvin)) / (2 * std::pow(300, 3)); };
  const auto time_at = [&](double kelvin)
  { return 4e6 * 0.001 / (0.8 * stefan_boltzmann * 0.22) * antiderivative(kelvin); };
  body.problem.time.end = time_at(900) - time_at(1300);
  body.march(50);
  EXPECT_NEAR(body.readings().means[0], 900, 0.05);
}
} // namespace
} // namespace eddyheat

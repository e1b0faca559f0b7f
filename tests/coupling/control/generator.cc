#include <coupling/outcome.h>

#include <eddyheat/coupling/time/time_breakpoints.h>
#include <field/benchmarks.h>

#include <eddyheat/base/format.h>

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;
using testing::HasSubstr;

/// The insulated rod keeps all the heat, and with constant properties its resistance is Bessel's.
Entries heated_rod(const Entries &settings)
{
  return with(
      with(rod().entries, {"Material metal/Thermal conductivity=20", "Material metal/Specific heat=500",
                           "Material metal/Density=8000", "Heat/Regions=part", "Heat/Initial temperature=20 C",
                           "Time/End=20 s", "Probe axis/Point=0, 5", "Probe skin/Point=20, 5", "Coil coil/Current="}),
      settings);
}

constexpr double capacity = 8000 * 500 * pi * 0.02 * 0.02 * 0.01; // J/K
constexpr double mantle = 2 * pi * 0.02 * 0.01;                   // m²

double resistance()
{
  return rod().impedance.real();
}

void expect_sound(const Outcome &outcome)
{
  EXPECT_EQ(outcome.failure, "");
  EXPECT_THAT(outcome.warnings, testing::IsEmpty());
  EXPECT_LT(outcome["run.energy_balance_error"], 1e-4);
}

void expect_energy(const Outcome &outcome, double joules, double tolerance)
{
  expect_sound(outcome);
  EXPECT_NEAR(outcome["coil.energy"] / joules, 1, tolerance);
  EXPECT_NEAR((outcome["part.temperature_mean"] - room_temperature) * capacity / joules, 1, tolerance);
}

TEST(ParallelGenerator, HeatDwellAndOffPutInTheirEnergyWithNoFieldSolveWhileOff)
{
  const Outcome outcome(heated_rod({"Coil coil/Power=table 0 s: 2 kW; 3 s: 2 kW; 3 s: 500 W; 7 s: 500 W; 8 s: 0",
                                    "Material metal/Electrical conductivity=formula 1.4e6*300/T"}));
  expect_energy(outcome, 6000 + 2000 + 250, 1e-4);
  EXPECT_NEAR(outcome.steps.at(3).at("coil.power"), 2000, 1e-6);
  EXPECT_NEAR(outcome.steps.at(7).at("coil.power"), 500, 1e-6);
  EXPECT_GT(outcome.steps.at(8).at("run.field_solves"), outcome.steps.at(3).at("run.field_solves"));
  EXPECT_EQ(outcome["run.field_solves"], outcome.steps.at(8).at("run.field_solves"));
  EXPECT_EQ(outcome["coil.current"], 0);
}

TEST(Generator, TheCornersOfAFormulaAreHitExactlyAlsoAtAReportTime)
{
  const Outcome outcome(
      heated_rod({"Coil coil/Current=formula if(t < 1, 0, if(t < 7.3, 1500*min(1, (t - 1)/2.5), 0)) A peak",
                  "Time/Report at=7.3 s"}));
  expect_energy(outcome, resistance() * 1500 * 1500 / 2 * (2.5 / 3 + 3.8), 2e-3);
  for (const double corner : {1.0, 3.5, 7.3})
    EXPECT_EQ(outcome.steps.count(corner), 1) << corner;
  EXPECT_EQ(outcome.steps.at(1).at("part.power"), 0);
  EXPECT_LT(outcome["run.steps"], 80);
}

RC_GTEST_PROP(Turns, AKinkOrAJumpOnACurveIsFoundAndNothingElse, ())
{
  const double time = *rc::gen::resize(100, rc::gen::inRange(100, 99900)) * 1e-4;
  std::ostringstream text;
  text << "2 + sin(t) + if(t < " << time << ", 0, " << *rc::gen::element("0.01", "-1", "t - T0") << ")";
  std::string formula = text.str();
  if (const std::size_t at = formula.find("T0"); at != std::string::npos)
    formula.replace(at, 2, std::to_string(time));
  const std::vector<double> turns = time_breakpoints(Property(Formula(formula)), 10);
  RC_ASSERT(!turns.empty());
  for (const double turn : turns)
    RC_ASSERT(std::abs(turn - time) < 10 * same_time);
}

TEST(Generator, EachLimitBindsInTurnAsTheResistanceRises)
{
  // The skin is thin, so the resistance goes as the root of the resistivity, which rises a hundredfold.
  const Outcome outcome(heated_rod({"Material metal/Electrical conductivity=formula 1.4e8/(1 + 5*t)",
                                    "Coil coil/Power=500", "Coil coil/Maximum current=2 kA peak"}));
  expect_sound(outcome);
  EXPECT_NEAR(outcome.steps.at(0).at("coil.power") / (rod({1.4e8, 1, 1e4}).impedance.real() * 2e6), 1, 1e-3);
  EXPECT_EQ(outcome.steps.at(0).at("coil.current_limited"), 1);
  EXPECT_EQ(outcome["coil.current_limited"], 0);
  EXPECT_NEAR(outcome["coil.current"] / std::sqrt(1000 / rod({1.4e8 / 101, 1, 1e4}).impedance.real()), 1, 1e-3);
  EXPECT_THAT(outcome.notes, testing::ElementsAre(HasSubstr("Maximum current"), HasSubstr("at its drive")));
}

TEST(Generator, EfficiencyAndPowerFactorAreThoseOfTheCircuit)
{
  const Outcome outcome(with(rod().entries, {"Coil coil/Resistance=1 mohm"}));
  const Complex whole = rod().impedance + 1e-3;
  EXPECT_NEAR(outcome["coil.efficiency"], resistance() / whole.real(), 1e-4);
  EXPECT_NEAR(outcome["run.efficiency"], resistance() / whole.real(), 1e-4);
  EXPECT_NEAR(outcome["coil.power_factor"], std::cos(std::arg(whole)), 1e-4);
}

TEST(ParallelGenerator, TheFrequencyFollowsTheResonanceAsTheLoadChanges)
{
  const double farad = 1e-3;
  const Outcome outcome(
      heated_rod({"Material metal/Relative permeability=table 0 s: 50; 20 s: 1", "Coil coil/Voltage=1 V peak",
                  entry("Coil coil/Series capacitance", farad), "Electromagnetics/Follow resonance=coil"}));
  expect_sound(outcome);
  for (const auto &[time, permeability] : {std::pair(0.0, 50.0), std::pair(20.0, 1.0)})
  {
    const auto impedance = [mu = permeability](double frequency) { return rod({1.4e6, mu, frequency}).impedance; };
    double low = 1e2, high = 1e6;
    while (high - low > 1e-3)
    {
      const double middle = (low + high) / 2;
      (impedance(middle).imag() < 1 / (2 * pi * middle * farad) ? low : high) = middle;
    }
    const Outcome::Figures &figures = outcome.steps.at(time);
    EXPECT_NEAR(figures.at("run.frequency") / low, 1, 1e-3);
    EXPECT_NEAR(figures.at("coil.current") * impedance(low).real(), 1, 1e-3);
    EXPECT_NEAR(figures.at("coil.power_factor"), 1, 1e-9);
  }
}

Entries held_rod(const std::string &probe, const std::string &end)
{
  return heated_rod({"Coil coil/Power=3 kW", "Coil coil/Hold probe=" + probe, "Coil coil/Hold temperature=620 C",
                     "Surface mantle/Side=r max", "Surface mantle/Convection=200",
                     "Surface mantle/Ambient temperature=20 C", "Time/End=" + end});
}

TEST(ParallelThermostat, ASurfaceIsHeldFromWhenItGetsThereAndThePowerFallsToTheLosses)
{
  const Outcome outcome(held_rod("skin", "200 s"));
  expect_sound(outcome);
  double power = HUGE_VAL;
  for (const auto &[time, figures] : outcome.steps)
    if (figures.at("coil.holding") == 1)
    {
      EXPECT_NEAR(figures.at("skin.temperature"), room_temperature + 600, 0.1) << time;
      EXPECT_LE(figures.at("coil.power"), 1.01 * power) << time;
      power = figures.at("coil.power");
    }
    else
      EXPECT_LT(figures.at("skin.temperature"), room_temperature + 600.1) << time;
  EXPECT_NEAR(power / (200 * 600 * mantle), 1, 1e-2);
}

TEST(Thermostat, TheAxisIsHeldWithoutOvershootThoughItAnswersLate)
{
  const Outcome outcome(held_rod("axis", "300 s"));
  expect_sound(outcome);
  for (const auto &[time, figures] : outcome.steps)
    EXPECT_LT(figures.at("axis.temperature"), room_temperature + 601) << time;
  EXPECT_NEAR(outcome["axis.temperature"], room_temperature + 600, 0.1);
  EXPECT_LT(outcome["run.steps"], 100);
}

TEST(Thermostat, InASteadyStateItFindsThePowerForTheTemperature)
{
  const Outcome outcome(held_rod("skin", "steady state"));
  expect_sound(outcome);
  EXPECT_NEAR(outcome["coil.power"] / (200 * 600 * mantle), 1, 1e-3);
}

TEST(Thermostat, AFarTooStrongDriveIsHeldAgainstRadiation)
{
  const Outcome outcome(
      with(held_rod("skin", "steady state"), {"Surface mantle/Convection=", "Surface mantle/Emissivity=1"}));
  expect_sound(outcome);
  const double flux = stefan_boltzmann * (std::pow(room_temperature + 600, 4) - std::pow(room_temperature, 4));
  EXPECT_NEAR(outcome["coil.power"] / (flux * mantle), 1, 1e-3);
}

TEST(Thermostat, AProbeThatStartsTooHotGetsNoPower)
{
  const Outcome outcome(with(held_rod("skin", "2 s"), {"Heat/Initial temperature=900 C", "Time/Step=1 s"}));
  EXPECT_EQ(outcome["coil.energy"], 0);
  EXPECT_EQ(outcome["coil.holding"], 1);
}

TEST(Thermostat, AnOvershootBehindAMeltingFrontIsWarnedOf)
{
  const Outcome outcome(
      with(held_rod("axis", "60 s"), {"Material metal/Thermal conductivity=100", "Material metal/Latent heat=400 kJ/kg",
                                      "Material metal/Melting range=580 C, 590 C", "Heat/Tolerance=3 K"}));
  EXPECT_THAT(outcome.warnings, testing::ElementsAre(HasSubstr("overshot")));
  double highest = 0;
  for (const auto &[time, figures] : outcome.steps)
    highest = std::max(highest, figures.at("axis.temperature"));
  EXPECT_THAT(outcome.warnings,
              testing::Contains(HasSubstr("overshot to " + rounded(highest - zero_celsius, 4) + " C")));
}

TEST(Generator, ASmoothPulsePutsInItsEnergyThoughItsTailsUnderflow)
{
  const Outcome outcome(heated_rod({"Coil coil/Power=formula 2000*exp(-(t - 30)^2)", "Time/End=60 s"}));
  expect_sound(outcome);
  EXPECT_NEAR(outcome["part.temperature_mean"], room_temperature + 2000 * std::sqrt(pi) / capacity, 1);
}

TEST(ParallelStop, TheRunEndsWhenTheFirstReadingGetsThere)
{
  const Outcome outcome(heated_rod({"Coil coil/Power=2 kW", "Time/Stop when=axis > 900 C, part mean > 320 C"}));
  expect_sound(outcome);
  EXPECT_NEAR(outcome["run.time"] / (300 * capacity / 2000), 1, 1e-4);
  EXPECT_EQ(outcome.snapshot_times.back(), outcome["run.time"]);
  EXPECT_THAT(outcome.notes, testing::ElementsAre(HasSubstr("part mean > 320 C")));
}

TEST(Stop, AFallingConditionWaitsUntilTheReadingHasBeenAbove)
{
  const Outcome outcome(
      heated_rod({"Coil coil/Power=table 0 s: 2 kW; 2 s: 2 kW; 2 s: 0", "Time/Stop when=skin < 120 C"}));
  expect_sound(outcome);
  EXPECT_GT(outcome["run.time"], 2);
  EXPECT_NEAR(outcome["skin.temperature"], room_temperature + 100, 0.011);
}

TEST(Stop, AConditionThatNeverComesTrueIsWarnedOf)
{
  EXPECT_THAT(Outcome(heated_rod({"Coil coil/Power=10", "Time/Stop when=skin > 120 C"})).warnings,
              testing::ElementsAre(HasSubstr("no condition came true")));
}

TEST(Stop, AProbeWithoutATemperatureIsRefused)
{
  const Entries entries = heated_rod({"Coil coil/Power=10", "Probe gap/Point=22, 5"});
  EXPECT_THROW(Outcome(with(entries, {"Time/Stop when=gap > 120 C"})), InputError);
  EXPECT_THROW(Outcome(with(entries, {"Coil coil/Hold probe=gap", "Coil coil/Hold temperature=100 C"})), InputError);
}
} // namespace
} // namespace eddyheat

#include <coupling/outcome.h>
#include <coupling/saturated_rod.h>

#include <gmock/gmock.h>

#include <valarray>

namespace eddyheat
{
namespace
{
using namespace benchmarks;

const std::string envelope = "Electromagnetics/Phasor=time dependent",
                  time_domain = "Electromagnetics/Phasor=time domain";

/// The rod's winding without the rod, as a series tank with a quality of 8 at 10 kHz.
struct Tank
{
  static inline const double omega = 2 * pi * 1e4, inductance = rod({1e-3, 1, 1e4}).impedance.imag() / omega;
  static inline const double capacitance = 1 / (omega * omega * inductance), resistance = omega * inductance / 8;

  static Entries entries(const Entries &settings)
  {
    return with(with(rod({0, 1, 1e4}).entries,
                     {"Coil coil/Current=", entry("Coil coil/Series capacitance", capacitance),
                      entry("Coil coil/Resistance", resistance), "Probe axis/Point=0, 5", "Mesh/Tolerance=0.3 %"}),
                settings);
  }

  /// Its current from rest under a complex voltage, by the classical Runge-Kutta rule.
  static Complex current(const std::function<Complex(double)> &voltage, double end)
  {
    using State = std::valarray<Complex>;
    const auto rate = [&](double t, const State &x) {
      return State{(voltage(t) - resistance * x[0] - x[1]) / inductance, x[0] / capacitance};
    };
    constexpr int n = 20000;
    const Complex h = end / n, two = 2;
    State x(2);
    for (int i = 0; i < n; ++i)
    {
      const double t = i * h.real(), middle = t + h.real() / 2;
      const State a = rate(t, x), b = rate(middle, x + h / two * a), c = rate(middle, x + h / two * b),
                  d = rate(t + h.real(), x + h * c);
      x += h / 6.0 * (a + two * b + two * c + d);
    }
    return x[0];
  }
};

/// The envelope's magnitude, and the time domain's momentary current, against the tank's own equations.
void expect_tank(const Entries &settings, const std::function<Complex(double)> &voltage, double end)
{
  const Entries entries = Tank::entries(with(settings, {entry("Time/End", end), entry("Time/Step", end / 4)}));
  const Outcome slow(with(entries, {envelope})), resolved(with(entries, {time_domain}));
  ASSERT_EQ(slow.failure + resolved.failure, "");
  for (const auto &[time, figures] : slow.steps)
  {
    const Complex exact = Tank::current(voltage, time);
    EXPECT_NEAR(figures.at("coil.current"), std::abs(exact), 3e-3 * std::abs(exact)) << time;
    EXPECT_NEAR(resolved.steps.at(time).at("coil.current_now"), exact.real(), 3e-3 * std::abs(exact)) << time;
  }
}

TEST(ParallelEnvelope, ATankRingsUpAfterASwitchOn)
{
  const auto voltage = [](double t) { return std::polar(1.0, Tank::omega * t); };
  expect_tank({"Coil coil/Voltage=table 0 s: 0; 0 s: 1 V peak"}, voltage, 0.33e-3);
  EXPECT_LT(std::abs(Tank::current(voltage, 0.33e-3)), 0.8 / Tank::resistance);
}

TEST(Envelope, ATankLagsBehindAChirpThatRisesInAmplitude)
{
  const auto voltage = [](double t) { return std::polar(t / 1e-3, 2 * pi * (8e3 * t + 2e6 * t * t)); };
  expect_tank({"Coil coil/Voltage=formula t/1e-3 V peak", "Electromagnetics/Frequency=table 0 s: 8 kHz; 1 ms: 12 kHz"},
              voltage, 0.9e-3);
  const double omega = 2 * pi * 11.6e3,
               steady = 0.9 / std::hypot(Tank::resistance, omega * Tank::inductance - 1 / (omega * Tank::capacitance));
  EXPECT_GT(std::abs(Tank::current(voltage, 0.9e-3)), 1.1 * steady);
}

TEST(Envelope, TheFieldSoaksIntoARodAfterASwitchOnAsInTheTimeDomain)
{
  // The end is a whole period after the start, so the momentary field is the phasor's real part.
  const Entries entries = with(rod().entries, {"Coil coil/Current=", "Coil coil/Voltage=table 0 s: 0; 0 s: 2 V peak",
                                               "Time/End=0.1 ms", "Time/Step=0.1 ms", "Probe axis/Point=0, 5"});
  const Outcome slow(with(entries, {envelope})), resolved(with(entries, {time_domain}));
  const Outcome steady(
      with(rod().entries, {"Coil coil/Current=", "Coil coil/Voltage=2 V peak", "Probe axis/Point=0, 5"}));
  const double size = std::hypot(steady["axis.Bz_re"], steady["axis.Bz_im"]);
  EXPECT_NEAR(slow["axis.Bz_re"], resolved["axis.Bz_now"], 0.01 * size);
  EXPECT_GT(std::abs(steady["axis.Bz_re"] - resolved["axis.Bz_now"]), 0.2 * size);
}

TEST(Envelope, ModulatedHarmonicsInSaturatingSteelFollowTheTimeDomain)
{
  // The time domain reports the mean over the last period, which belongs to that period's middle.
  const Entries entries =
      with(saturated_rod::Rod().entries(), {"Coil coil/Current=formula 300 + 300*t/1e-3 A peak", "Time/End=0.4 ms",
                                            "Time/Step=0.05 ms", "Mesh/Tolerance=1 %"});
  const Outcome slow(with(entries, {envelope, "Electromagnetics/Harmonics=1, 3, 5, 7"})),
      resolved(with(entries, {time_domain}));
  ASSERT_EQ(slow.failure + resolved.failure, "");
  EXPECT_NEAR(slow.steps.lower_bound(0.349e-3)->second.at("part.power") / resolved["part.power"], 1, 0.015);
}

TEST(TimeDomain, ASquareVoltageHasTheLossOfItsHarmonics)
{
  double power = 0;
  for (int n = 1; n < 200; n += 2)
  {
    const Complex impedance = rod({1.4e6, 1, n * 1e4}).impedance;
    power += impedance.real() * std::norm(4 / (pi * n) / impedance) / 2;
  }
  const Outcome outcome(with(
      rod().entries, {time_domain, "Coil coil/Current=", "Coil coil/Voltage=1 V peak", "Coil coil/Waveform=square"}));
  EXPECT_NEAR(outcome["part.power"] / power, 1, 1e-3);
  EXPECT_NEAR(outcome["coil.power"] / power, 1, 1e-3);
}

TEST(TimeDomain, TwoFrequenciesAreAveragedOverTheirCommonPeriod)
{
  const Outcome outcome(with(rod().entries, {time_domain, "Electromagnetics/Frequency=15 kHz, 10 kHz",
                                             "Coil coil/Current=100 A peak, 100 A peak"}));
  const double power = rod().power() + rod({1.4e6, 1, 15e3}).power();
  EXPECT_NEAR(outcome["part.power"] / power, 1, 1e-3);
  EXPECT_NEAR(outcome["coil.power"] / power, 1, 1e-3);
}

TEST(TimeDomain, ASolidWireAndARodIn3DHaveBesselsImpedance)
{
  for (const auto &[benchmark, settings, tolerance] :
       {std::tuple(wire(), Entries{}, 1e-3), {rod({1.4e6, 1, 1e3}), {"Dimension=3D", "Mesh/Tolerance=5 %"}, 5e-2}})
  {
    const Outcome outcome(with(with(benchmark.entries, settings), {time_domain}));
    const double omega = 2 * pi * case_of(benchmark.entries).electromagnetics->frequency();
    EXPECT_LT(benchmark.error(outcome["part.power"], {outcome["coil.resistance"], omega * outcome["coil.inductance"]}),
              tolerance);
  }
}

Entries heated(const Entries &settings)
{
  return with(with(rod().entries, {"Material metal/Thermal conductivity=20", "Material metal/Specific heat=500",
                                   "Material metal/Density=8000", "Heat/Regions=part", "Heat/Initial temperature=20 C",
                                   "Probe skin/Point=20, 5"}),
              settings);
}

constexpr double capacity = 8000 * 500 * pi * 0.02 * 0.02 * 0.01;

TEST(ParallelTimeDomain, ItPutsInBesselsHeatAndWarmsTheSkinAsThePhasorDoes)
{
  const Entries entries = heated({"Coil coil/Current=30 kA peak", "Time/End=1 ms", "Mesh/Tolerance=1 %"});
  const Outcome steady(entries), resolved(with(entries, {time_domain}));
  ASSERT_EQ(resolved.failure, "");
  EXPECT_NEAR((resolved["part.temperature_mean"] - room_temperature) * capacity / (9e4 * rod().power() * 1e-3), 1,
              0.01);
  EXPECT_NEAR(resolved["skin.temperature"], steady["skin.temperature"], 1);
  EXPECT_LT(resolved["run.energy_balance_error"], 1e-4);
}

TEST(ParallelEnvelope, ATankKeepsItsStateAcrossChangesOfTheMesh)
{
  // The skin shrinks while the tank rings up. The reference keeps one fine mesh.
  const Entries entries =
      Tank::entries({"Coil coil/Voltage=table 0 s: 0; 0 s: 1 V peak",
                     "Material metal/Electrical conductivity=formula 1e4*exp(t/3e-5)", "Time/End=0.2 ms",
                     "Time/Step=0.025 ms", "Electromagnetics/Degree=2", "Mesh/Tolerance=1 %", "Probe gap/Point=22, 5"});
  const Outcome fine(with(entries, {envelope, "Electromagnetics/Degree=5", "Mesh/Cell size=2", "Mesh/Refinement=none",
                                    "Mesh/Tolerance=2 %"}));
  ASSERT_EQ(fine.failure, "");
  for (const std::string &model : {envelope, time_domain})
  {
    const Outcome outcome(with(entries, {model}));
    ASSERT_EQ(outcome.failure, "");
    EXPECT_GT(outcome["run.cells"], outcome.steps.at(0).at("run.cells"));
    // The end is two whole periods after the start, and in the gap B is that of the current.
    const double found = outcome[model == envelope ? "gap.Bz_re" : "gap.Bz_now"];
    EXPECT_NEAR(found, fine["gap.Bz_re"], 0.01 * mu0 * fine["coil.current"] / 0.01) << model;
  }
}

TEST(Envelope, ARunWhoseEarlyStepsProveTooLongStartsAgain)
{
  // The winding's voltage passes near zero, where the error that has built up counts for more.
  const Outcome outcome(
      with(rod().entries, {envelope, "Coil coil/Current=", "Coil coil/Voltage=table 0 s: 0; 0 s: 1 V peak",
                           "Coil coil/Series capacitance=900 uF", "Coil coil/Resistance=2.2 mohm",
                           "Material metal/Electrical conductivity=formula 1e4*exp(t/3e-5)", "Time/End=0.25 ms",
                           "Time/Step=0.025 ms", "Electromagnetics/Degree=2", "Mesh/Tolerance=1 %"}));
  EXPECT_EQ(outcome.failure, "");
  EXPECT_GT(std::count_if(outcome.cycles.begin() + 1, outcome.cycles.end(),
                          [](const Cycle &cycle) { return cycle.time == 0; }),
            0);
}

TEST(Envelope, AHeatedRodsSkinShrinksAcrossChangesOfTheMesh)
{
  const Outcome outcome(
      heated({envelope, "Material metal/Electrical conductivity=formula 1e5*exp(t/12)", "Time/End=100 s"}));
  EXPECT_GT(outcome["run.cells"], outcome.steps.at(0).at("run.cells"));
  EXPECT_NEAR(outcome["part.power"] / rod({1e5 * std::exp(100.0 / 12), 1, 1e4}).power(), 1, 1e-3);
}

TEST(Envelope, PulsesOfPowerPutInTheirEnergyAndTheFieldRestsBetween)
{
  const Outcome outcome(heated(
      {envelope,
       "Coil coil/Current=", "Coil coil/Power=table 0 s: 1 kW; 2 s: 1 kW; 2 s: 0; 6 s: 0; 6 s: 2 kW; 7 s: 2 kW; 7 s: 0",
       "Time/End=10 s", "Time/Report at=5 s"}));
  ASSERT_EQ(outcome.failure, "");
  EXPECT_NEAR(outcome["part.temperature_mean"], room_temperature + 4000 / capacity, 1);
  EXPECT_EQ(outcome.steps.at(5).at("part.power"), 0);
}

TEST(SweptFrequency, TheSteadyPhasorFollowsIt)
{
  const Outcome outcome(heated({"Electromagnetics/Frequency=table 0 s: 1 kHz; 1 s: 100 kHz", "Time/End=1 s"}));
  for (const auto &[time, figures] : outcome.steps)
    EXPECT_NEAR(figures.at("part.power") / rod({1.4e6, 1, 1e3 + 99e3 * time}).power(), 1, 1e-3) << time;
}
} // namespace
} // namespace eddyheat

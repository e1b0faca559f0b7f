#include <coupling/outcome.h>
#include <coupling/saturated_rod.h>

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;
using testing::HasSubstr;

Complex impedance_at(double frequency)
{
  return rod({1.4e6, 1, frequency}).impedance;
}

double rod_power(double frequency, double amperes)
{
  return impedance_at(frequency).real() * amperes * amperes / 2;
}

TEST(ParallelFrequencies, EachHasBesselsLossOnOneMeshIn2DAnd3D)
{
  for (const auto &[dimension, tolerance] :
       {std::pair("Dimension=axisymmetric", 1e-3), std::pair("Dimension=3D", 1e-2)})
  {
    const Outcome outcome(with(rod().entries, {dimension, "Electromagnetics/Frequency=2 kHz, 300 kHz",
                                               "Coil coil/Current=300 A peak, 50 A peak"}));
    ASSERT_EQ(outcome.failure, "");
    EXPECT_NEAR(outcome["part.power"] / (rod_power(2e3, 300) + rod_power(3e5, 50)), 1, tolerance);
    EXPECT_NEAR(outcome["part.f2.power"] / rod_power(3e5, 50), 1, tolerance);
    EXPECT_NEAR(outcome["coil.current"], std::hypot(300, 50), 1e-9);
  }
}

TEST(Frequencies, EachPowerOfAListIsDeliveredAndALimitScalesAllCurrents)
{
  const Entries two = with(rod().entries, {"Electromagnetics/Frequency=2 kHz, 300 kHz"});
  const Outcome by_power(
      with(two, {"Coil coil/Current=", "Coil coil/Power=1 kW, 3 kW", "Coil coil/Maximum power=2 kW"}));
  EXPECT_NEAR(rod_power(2e3, by_power["coil.f1.current"]), 500, 0.5);
  EXPECT_NEAR(rod_power(3e5, by_power["coil.f2.current"]), 1500, 1.5);
  const Outcome limited(with(two, {"Coil coil/Current=40 A peak, 30 A peak", "Coil coil/Maximum current=10 A peak"}));
  EXPECT_NEAR(limited["coil.f2.current"], 6, 1e-9);
}

TEST(Frequencies, AFerriteHasItsCoreLossAtEach)
{
  const Outcome outcome(with(rod({0, 2000, 1}).entries,
                             {"Electromagnetics/Frequency=50 kHz, 170 kHz", "Coil coil/Current=0.3 A peak, 0.1 A peak",
                              "Material metal/Core loss=formula 10*f^1.3*B^2.6"}));
  const auto loss = [](double f, double h)
  { return 10 * std::pow(f, 1.3) * std::pow(2000 * mu0 * h, 2.6) * pi * 0.02 * 0.02 * 0.01; };
  EXPECT_NEAR(outcome["part.magnetic_power"] / (loss(5e4, 30) + loss(1.7e5, 10)), 1, 1e-3);
  EXPECT_NEAR(outcome["coil.power"] / outcome["part.power"], 1, 1e-3);
}

RC_GTEST_PROP(Waveform, ATrapezoidalCurrentHasTheSumOfItsHarmonicsLosses, ())
{
  const double rise = *rc::gen::inRange(4, 50) / 100.0, frequency = 100.0 * *rc::gen::inRange(30, 300);
  double power = 0;
  for (int n = 1; n < 2000; n += 2)
    power += rod_power(n * frequency, 100 * 4 / (pi * n) * std::sin(pi * n * rise) / (pi * n * rise));
  const Outcome outcome(
      with(rod().entries, {entry("Electromagnetics/Frequency", frequency), "Coil coil/Waveform=square",
                           entry("Coil coil/Rise time", rise / frequency)}));
  RC_ASSERT(outcome.failure.empty());
  RC_ASSERT(std::abs(outcome["part.power"] / power - 1) < 1e-3);
  RC_ASSERT(std::abs(outcome["coil.current"] / (100 * std::sqrt(2 - 8 * rise / 3)) - 1) < 1e-3);
}

TEST(ParallelWaveform, ASquareVoltageFindsATankThatIsTunedToAHighHarmonic)
{
  const double omega = 2 * pi * 1e4, capacitance = 1 / (17 * omega * impedance_at(17e4).imag());
  double power = 0;
  for (int n = 1; n < 2000; n += 2)
    power +=
        rod_power(n * 1e4, 4 / (pi * n) / std::abs(impedance_at(n * 1e4) + 1.0 / Complex(0, n * omega * capacitance)));
  const Outcome outcome(
      with(rod().entries, {"Coil coil/Current=", "Coil coil/Voltage=1 V peak", "Coil coil/Waveform=square",
                           entry("Coil coil/Series capacitance", capacitance)}));
  ASSERT_EQ(outcome.failure, "");
  EXPECT_NEAR(outcome["part.power"] / power, 1, 1e-3);
  EXPECT_NEAR(outcome["coil.voltage"], std::sqrt(2), 1e-3);
}

TEST(Waveform, ALimitHoldsForTheWholeRmsValue)
{
  const Outcome outcome(with(rod().entries, {"Coil coil/Waveform=triangle", "Coil coil/Maximum voltage=0.5 V peak"}));
  EXPECT_NEAR(outcome["coil.voltage"], 0.5, 1e-4);
  EXPECT_EQ(outcome["coil.voltage_limited"], 1);
}

TEST(Waveform, EdgesTooSteepForTheToleranceFailTheRun)
{
  const Outcome outcome(with(rod().entries, {"Coil coil/Waveform=square", "Coil coil/Rise time=1 ns"}));
  EXPECT_THAT(outcome.failure, HasSubstr("more harmonics"));
}

/// Time steps along its radius, with the static curve, give it 2859.3 W.
Entries thinner_rod(const Entries &settings)
{
  return with(with(saturated_rod::Rod().entries(), {"Region part/Radius=15"}), settings);
}

TEST(ParallelHarmonicBalance, MoreHarmonicsApproachTheTimeSteppedLoss)
{
  const auto error = [](const char *harmonics)
  {
    const Outcome outcome(thinner_rod({std::string("Electromagnetics/Harmonics=") + harmonics}));
    EXPECT_NEAR(outcome["coil.power"] / outcome["part.power"], 1, 3e-4);
    return 1 - outcome["part.power"] / 2859.3;
  };
  // Harmonic balance along the radius has these errors.
  EXPECT_NEAR(error("1, 3"), 0.016, 0.0015);
  EXPECT_NEAR(error("1, 3, 5, 7, 9"), 0.003, 0.0015);
}

TEST(HarmonicBalance, ItHoldsIn3D)
{
  const Entries knee = thinner_rod(
      {"Coil coil/Current=100 A peak", "Electromagnetics/Frequency=1 kHz", "Electromagnetics/Harmonics=1, 3"});
  const double flat = Outcome(knee)["part.power"];
  EXPECT_NEAR(Outcome(with(knee, {"Dimension=3D"}))["part.power"] / flat, 1, 1e-2);
}

TEST(HarmonicBalance, TheTimeDomainHasTheSameLossUnderACurrentAndUnderAVoltage)
{
  const Entries in_time{"Electromagnetics/Phasor=time domain", "Mesh/Tolerance=0.3 %"};
  EXPECT_NEAR(Outcome(thinner_rod(in_time))["part.power"] / 2859.3, 1, 3e-3);
  const Entries voltage = thinner_rod({"Coil coil/Current=", "Coil coil/Voltage=12 V peak"});
  const double stepped = Outcome(with(voltage, in_time))["part.power"];
  EXPECT_NEAR(Outcome(with(voltage, {"Electromagnetics/Harmonics=1, 3, 5, 7, 9"}))["part.power"] / stepped, 1, 0.01);
}

TEST(SaturatingFrequencies, SteelFeelsBothTogetherAsInTheTimeDomain)
{
  // The fundamentals alone leave a few per cent, as one does.
  for (const std::string high : {"30 kHz", "170 kHz"})
  {
    const Entries both = thinner_rod({"Electromagnetics/Frequency=10 kHz, " + high,
                                      "Coil coil/Current=1000 A peak, 200 A peak", "Mesh/Tolerance=1 %"});
    const Outcome together(both);
    EXPECT_NEAR(together["part.power"] / Outcome(with(both, {"Electromagnetics/Phasor=time domain"}))["part.power"], 1,
                0.04)
        << high;
    // By itself the weaker current would find the steel far more permeable.
    if (high == "170 kHz")
    {
      const Outcome alone(thinner_rod({"Electromagnetics/Frequency=" + high, "Coil coil/Current=200 A peak"}));
      EXPECT_LT(together["part.f2.power"], 0.5 * alone["part.power"]);
    }
  }
}

TEST(SaturatingFrequencies, WithASilentSecondOneTheLossIsThatOfTheFirstWithItsHysteresis)
{
  const saturated_rod::Rod steel{100, 1.9, 1500, 1000};
  const Outcome outcome(
      with(steel.entries(), {"Electromagnetics/Frequency=10 kHz, 233 kHz", "Coil coil/Current=100 A peak, 0"}));
  const saturated_rod::Solution exact = solve(steel);
  EXPECT_NEAR(outcome["part.power"] / exact.power, 1, 1e-3);
  EXPECT_NEAR(outcome["part.magnetic_power"], exact.magnetic_power, 1e-3 * exact.power);
}

/// A dielectric rod fills the winding's bore, and the winding is so thin that its own field does not count.
Entries dielectric_rod()
{
  return with(rod({0.5, 1, 1e8}).entries,
              {"Material metal/Relative permittivity=80", "Region winding/Radius=20, 20.02", "Air/Radius=20.02"});
}

TEST(ParallelDisplacement, ADielectricRodHasBesselsLossIn2DIn3DAndInTheTimeDomain)
{
  const double omega = 2 * pi * 1e8;
  const Complex k = std::sqrt(Complex(0, omega * mu0) * Complex(0.5, omega * 80 * epsilon0));
  const double power =
      (Complex(0, omega * mu0) * 2.0 * pi * 0.02 * bessel_ratio(0, k * 0.02) / k).real() / 0.01 * current * current / 2;
  for (const auto &[setting, tolerance] : {std::pair("Dimension=axisymmetric", 1e-3),
                                           {"Dimension=3D", 1e-2},
                                           {"Electromagnetics/Phasor=time domain", 1e-3}})
  {
    const Outcome outcome(with(dielectric_rod(), {"Electromagnetics/Displacement current=true", setting}));
    EXPECT_NEAR(outcome["part.power"] / power, 1, tolerance) << setting;
    EXPECT_THAT(outcome.warnings, testing::IsEmpty());
  }
}

TEST(Displacement, TheRunWarnsWhereItIsLeftOutAndWhereOpenSpaceWouldRadiate)
{
  EXPECT_THAT(Outcome(dielectric_rod()).warnings,
              testing::ElementsAre(testing::AllOf(HasSubstr("displacement"), HasSubstr("'part'"))));
  EXPECT_THAT(Outcome(rod({1.4e6, 1, 1e6}).entries).warnings, testing::IsEmpty());
  EXPECT_THAT(Outcome(with(sphere({0.5, 1, 4e8}).entries, {"Electromagnetics/Displacement current=true"})).warnings,
              testing::Contains(HasSubstr("radiated")));
}
} // namespace
} // namespace eddyheat

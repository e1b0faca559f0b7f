#include <input/examples.h>

#include <rapidcheck/gtest.h>

namespace eddyheat
{
namespace
{
Waveform waveform_of(const Texts &settings)
{
  const Texts voltage{"Coil inductor/Current=", "Coil inductor/Voltage=1 V peak"};
  return read_case_text(read_case_text(billet, voltage + settings).resolved).problem.coils[0].waveform;
}

TEST(Waveforms, SquareAndTriangleHaveTheirFourierSeries)
{
  const Waveform square = waveform_of({"Coil inductor/Waveform=square"}),
                 triangle = waveform_of({"Coil inductor/Waveform=Triangle"});
  for (int n = 1; n < 200; ++n)
  {
    EXPECT_LT(std::abs(square.harmonic(n) - 4 / (pi * n) * std::sin(n * pi / 2)), 1e-12);
    EXPECT_LT(std::abs(triangle.harmonic(n) - n % 2 * 8 / (pi * pi * n * n)), 1e-12);
  }
  EXPECT_NEAR(square.strength(), std::sqrt(2), 1e-12);
  EXPECT_NEAR(square.mean(0.2, 0.4), -0.5, 1e-12);
  EXPECT_NEAR(triangle(-1.125), 0.5, 1e-12);
}

TEST(Waveforms, RmsIsThatOfTheShape)
{
  const Coil coil = billet_with({"Coil inductor/Waveform=triangle"}).coils[0];
  EXPECT_NEAR(coil.amplitudes[0]({}) * coil.waveform(0), 1000 * std::sqrt(3), 1e-9);
}

TEST(Waveforms, SamplesMayBeAgainstTimeOrAngleWithOrWithoutTheLastPoint)
{
  for (const std::string rows : {"0 s: 5 V; 50 us: -5 V; 100 us: 5 V", "0 deg: 2; 90 deg: 0; 180 deg: -2; 270 deg: 0"})
    EXPECT_LT(std::abs(waveform_of({"Coil inductor/Waveform=table " + rows}).harmonic(3) - 8 / (9 * pi * pi)), 1e-12)
        << rows;
  expect_warning({"Coil inductor/Waveform=table 0 deg: 3; 180 deg: -1"}, {"mean", "left out"});
}

RC_GTEST_PROP(Waveforms, TheHarmonicsOfAnyShapeHoldItsPowerAndAddUpToIt, ())
{
  const int n = *rc::gen::inRange(2, 12);
  std::vector<Waveform::Corner> corners{{0, 101}};
  for (int k = 1; k < n; ++k)
    corners.push_back({(k + *rc::gen::inRange(-30, 30) / 100.0) / n, 1.0 * *rc::gen::inRange(-100, 100)});
  corners.push_back({1, 101});
  const Waveform shape(corners, false);
  const double at = *rc::gen::inRange(-300, 300) / 97.0;
  double squares = 0, value = 0;
  for (int order = 1; order <= Waveform::highest_order; ++order)
  {
    squares += std::norm(shape.harmonic(order));
    value += (shape.harmonic(order) * std::polar(1.0, 2 * pi * order * at)).real();
  }
  RC_ASSERT(std::abs(std::sqrt(squares) / shape.strength() - 1) < 1e-6);
  RC_ASSERT(std::abs(value - shape(at)) < 5e-3);
}

TEST(Waveforms, UnderAChangingFrequencyTheyAreGivenInDegrees)
{
  const Texts swept{"Electromagnetics/Frequency=table 0 s: 10 kHz; 1 s: 40 kHz", "Coil inductor/Waveform=square"};
  expect_refused(billet, swept + Texts{"Coil inductor/Rise time=5 us"}, {"Rise time", "in deg"});
  EXPECT_NEAR(waveform_of(swept + Texts{"Coil inductor/Rise time=36 deg"})(0.225), 0.5, 1e-12);
}

TEST(Waveforms, FaultyOnesAreRefused)
{
  expect_setting_refused("Coil inductor/Waveform=square", "infinite voltage");
  expect_setting_refused("Coil inductor/Waveform=saw", "unknown shape");
  expect_setting_refused("Coil inductor/Waveform=table 0 s: 1; 1 s: -1", "periods");
  expect_setting_refused("Coil inductor/Waveform=table 0 deg: 1; 180 deg: 1", "the same");
  expect_setting_refused("Coil inductor/Waveform=table 0 deg: 1; 90 deg: -1; 180 deg: 1; 270 deg: -1",
                         "no fundamental");
  expect_setting_refused("Coil inductor/Rise time=1 us", "other than square");
  expect_refused(billet, {"Coil inductor/Waveform=square", "Coil inductor/Rise time=1 ms"},
                 {"Rise time", "half a period"});
}
} // namespace
} // namespace eddyheat

#include "benchmarks.h"

#include <eddyheat/field/spectrum.h>
#include <eddyheat/meshing/start_mesh.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace benchmarks;

/// A square wave of 1 V, whose Fourier series has the odd harmonics 4 / (π n).
class SquareWave : public testing::Test
{
protected:
  FieldSolution across(const std::function<Complex(int order)> &impedance) const
  {
    FieldSolution solution(problem, points, tones.size());
    for (std::size_t k = 0; k < tones.size(); ++k)
    {
      const Complex voltage = 4 / (pi * tones[k].order), current = voltage / impedance(tones[k].order);
      solution.ports[k] = {current, voltage, voltage, current};
    }
    solution.sum_up();
    return solution;
  }

  FieldSolution across_one_ohm() const
  {
    return across([](int) { return 1; });
  }

  const Case problem =
      case_of(with(rod().entries, {"Coil coil/Current=", "Coil coil/Voltage=1 V peak", "Coil coil/Waveform=square"}));
  const AdaptiveMesh mesh{start_mesh(problem)};
  const MaterialPoints points{mesh, 2};
  const Spectrum spectrum{problem};
  std::vector<FrequencyComponent> tones = spectrum.first_tones();
};

TEST(Spectrum, ASineHasOneTone)
{
  const Case problem = case_of(rod().entries);
  EXPECT_FALSE(Spectrum(problem).is_endless());
  EXPECT_EQ(Spectrum(problem).first_tones().size(), 1);
}

TEST_F(SquareWave, StartsWithItsFirstOddHarmonics)
{
  EXPECT_EQ(mapped(tones, &FrequencyComponent::order), (std::vector{1, 3, 5, 7}));
}

TEST_F(SquareWave, TheTailCompletesTheRmsValuesInAnInductance)
{
  FieldSolution solution = across([](int order) { return Complex(0, order); });
  spectrum.add_rest(tones, solution);

  // The current is a triangle of the peak π / 2. The four tones alone miss 2.6 % of the voltage, and 1.4e-4 A.
  EXPECT_NEAR(solution.totals[0].voltage / std::sqrt(2), 1, 1e-3);
  EXPECT_NEAR(solution.totals[0].current / std::sqrt(2), pi / 2 / std::sqrt(3), 5e-5);
}

TEST_F(SquareWave, IsExtendedUntilTheEstimateOfTheMissingPowerIsAllowed)
{
  constexpr double allowed = 0.02;
  while (spectrum.extend(tones, across_one_ohm(), allowed, 0))
    ASSERT_LT(tones.size(), 40);
  FieldSolution solution = across_one_ohm();
  const double missing = 1 - solution.totals[0].power; // of 1 W
  spectrum.add_rest(tones, solution);

  EXPECT_LT(missing, solution.other_error);
  EXPECT_LT(solution.other_error, allowed);
  EXPECT_GT(missing, allowed / 4);
}
} // namespace
} // namespace eddyheat

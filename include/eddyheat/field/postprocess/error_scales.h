#pragma once

#include <eddyheat/field/solution.h>

namespace eddyheat
{
/// The denominators of the relative errors: each quantity summed over the harmonics of one listed frequency.
class ErrorScales
{
public:
  ErrorScales(const FieldSolution &solution, const std::vector<FrequencyComponent> &tones)
      : solution(solution), tones(tones), totals(power_scales(solution.powers))
  {
  }

  /// A region's, in any solution, W.
  double power(int listed, std::size_t region, const FieldSolution &of) const
  {
    double sum = 0;
    for (std::size_t tone = 0; tone < tones.size(); ++tone)
      sum += tones[tone].listed == listed ? of.tone_powers[tone][region] : 0;
    return sum;
  }

  /// Of a coil's phasors, or of their difference from those of `less`. Over all frequencies if `listed` is negative.
  double magnitude(int listed, std::size_t coil, Complex CoilState::*quantity,
                   const FieldSolution *less = nullptr) const
  {
    double sum = 0;
    for (std::size_t tone = 0, port = coil; tone < tones.size(); ++tone, port += solution.totals.size())
      if (listed < 0 || tones[tone].listed == listed)
        sum += std::norm(solution.ports[port].*quantity - (less != nullptr ? less->ports[port].*quantity : 0));
    return std::sqrt(sum);
  }

  /// One frequency of several is measured against no less than a hundredth of the power of all.
  double of_power(int listed, std::size_t region) const
  {
    return tones.back().listed == 0 ? totals[region] : std::max(power(listed, region, solution), totals[region] / 100);
  }

  /// A coil that hardly couples to the others has next to no voltage or current, so it is measured against no less than
  /// a thousandth of the largest.
  double of_coil(int listed, std::size_t coil, Complex CoilState::*quantity) const
  {
    double scale = std::max(magnitude(listed, coil, quantity), magnitude(-1, coil, quantity) / 10);
    for (std::size_t other = 0; other < solution.totals.size(); ++other)
      scale = std::max(scale, 1e-3 * magnitude(-1, other, quantity));
    return scale;
  }

private:
  const FieldSolution &solution;
  const std::vector<FrequencyComponent> &tones;
  std::vector<double> totals;
};

/// The errors of the powers, the coils and the loss density, from a solution of one degree more.
FieldError error_between(const FieldSolution &present, const FieldSolution &enriched,
                         const std::vector<FrequencyComponent> &tones);
} // namespace eddyheat

#pragma once

#include <eddyheat/field/solution.h>

namespace eddyheat
{
/// Adaptive truncation of a waveform's Fourier series. Harmonics are added in rising order until the tail hardly heats.
/// The tail is extrapolated from its known amplitudes and each quantity's growth over the last two octaves.
class Spectrum
{
public:
  explicit Spectrum(const Case &problem);

  /// The share of the tolerance that the harmonics left out may take.
  static constexpr double share = 0.2;

  bool is_endless() const { return !weights.empty(); }

  /// The first is the first listed frequency.
  std::vector<FrequencyComponent> first_tones() const;

  /// Adds the tail's part to the coils' rms values, and its part in the powers to the error. Returns by what factors
  /// the sources' currents and voltages have grown.
  std::vector<RmsFactors> add_rest(const std::vector<FrequencyComponent> &tones, FieldSolution &solution) const;

  /// Appends some of the harmonics that are needed for that relative error, and at least those up to an order. Returns
  /// whether there were any, and room for them.
  bool extend(std::vector<FrequencyComponent> &tones, const FieldSolution &solution, double allowed_error,
              double least_order) const;

private:
  void append(std::vector<FrequencyComponent> &tones, int order) const;
  double rest_of(const std::vector<FrequencyComponent> &tones, const std::vector<double> &figures, int beyond) const;
  double power_error(const std::vector<FrequencyComponent> &tones, const FieldSolution &solution, int beyond) const;
  int highest_driven(const std::vector<FrequencyComponent> &tones) const;

  const Case &problem;
  std::vector<double> weights; ///< by order: the waveforms' squared amplitudes, or 0 where they cannot matter
};
} // namespace eddyheat

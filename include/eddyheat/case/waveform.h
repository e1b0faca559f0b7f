#pragma once

#include <eddyheat/base/vec3.h>

#include <vector>

namespace eddyheat
{
/// The shape of a periodic drive. Its argument counts periods. The default is a cosine with the peak 1.
class Waveform
{
public:
  struct Corner
  {
    double at, value;
  };

  /// Harmonics above this count as zero.
  static constexpr int highest_order = 4096;

  Waveform() = default;

  /// Straight lines between points that span exactly one period. Two at one place make a jump, and so do different
  /// values at the two ends. The mean is taken off. What is left must not be zero, and is scaled to the peak 1, or
  /// `by_rms` to the cosine's rms.
  Waveform(std::vector<Corner> points, bool by_rms);

  bool is_sine() const { return corners.empty(); }
  bool jumps() const { return has_jump; }

  /// The mean that was taken off, over the peak.
  double offset() const { return mean_share; }

  /// Its rms over the cosine's.
  double strength() const { return rms_ratio; }

  /// The peak phasor of that harmonic.
  Complex harmonic(int order) const;

  double operator()(double periods) const;

  /// Over an interval that is not empty.
  double mean(double from, double to) const { return (integral(to) - integral(from)) / (to - from); }

private:
  void normalise(bool by_rms);
  void expand();
  std::size_t segment_of(double &periods) const;
  double integral(double periods) const;

  std::vector<Corner> corners;
  std::vector<double> integrals;     ///< up to each corner
  std::vector<Complex> harmonics{1}; ///< from the first
  bool has_jump = false;
  double mean_share = 0, rms_ratio = 1;
};
} // namespace eddyheat

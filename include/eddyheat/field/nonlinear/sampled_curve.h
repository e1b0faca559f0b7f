#pragma once

#include <eddyheat/field/excitation.h>

namespace eddyheat
{
/// The alternating frequency-time (AFT) evaluation of a B-H curve for several tones, by sampling their sum in time.
///
/// Phasors are lists of real numbers: for each component, the real and imaginary part of each tone. B is then the
/// gradient of a convex function of H, so its derivative is symmetric and definite.
class SampledCurve
{
public:
  /// The samples lie at an `offset`, from 0 to 1, within their intervals.
  SampledCurve(const Electromagnetics &settings, const std::vector<FrequencyComponent> &tones, int dim, double offset);

  int size() const { return dim * n_parts; }

  /// B, and its size() x size() derivative by H.
  void evaluate(const Magnetism::Curve &curve, const double *field_strength, double *flux_density,
                double *derivative) const;

private:
  int dim, n_parts, n_samples = 0;
  std::vector<double> waves;    ///< for each part, its function at the samples
  std::vector<double> products; ///< likewise for each pair of parts of which the second is no later, with the weight
  mutable std::vector<double> instantaneous, slopes, sums;
};
} // namespace eddyheat

#pragma once

#include <eddyheat/base/parallel/ranks.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace eddyheat
{
/// How the field's energy in a region is distributed over the values of H or B.
class EnergyHistogram
{
public:
  /// The value must be positive and finite.
  void add(double value, double energy)
  {
    energies[std::clamp(static_cast<int>(std::floor(per_octave * std::log2(value))) + n_bins / 2, 0, n_bins - 1)] +=
        energy;
  }

  /// The value above which a twentieth of it lies. The very highest is that at a corner, which grows with refinement.
  /// Collective.
  double high_value()
  {
    ranks::sum(energies);
    double left = std::accumulate(energies.begin(), energies.end(), 0.0) / 20;
    for (int bin = n_bins - 1; bin >= 0; --bin)
      if ((left -= energies[bin]) < 0)
        return std::exp2((bin - 0.5 * n_bins) / per_octave);
    return 0;
  }

private:
  static constexpr int per_octave = 64, n_bins = 60 * per_octave;
  std::vector<double> energies = std::vector<double>(n_bins);
};
} // namespace eddyheat

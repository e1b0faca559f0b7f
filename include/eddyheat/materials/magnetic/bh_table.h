#pragma once

#include <optional>
#include <vector>

namespace eddyheat
{
/// A static magnetisation curve through given points: a monotone cubic. Beyond them its polarisation stays, if it has
/// saturated there or if there is only one. Else it goes on towards saturation by Fröhlich's law, J = H / (a + b H).
class BhTable
{
public:
  /// In A/m and T, both positive and strictly rising. The origin is put before them.
  BhTable(const std::vector<double> &field_strengths, const std::vector<double> &flux_densities);

  /// J = B - μ0 H in T, for H ≥ 0.
  double polarisation(double field_strength) const;

  struct Continuation
  {
    double field_strength, polarisation; ///< of the last point
    double saturation;                   ///< the polarisation that it tends to
    bool is_fitted;                      ///< to the last two points; if they bend too little for that, it is iron's
  };

  const std::optional<Continuation> &continuation() const { return tail; }

private:
  void continue_to_saturation();

  std::optional<Continuation> tail;
  std::vector<double> fields{0}, values{0}, slopes; ///< H, J and dJ/dH
};
} // namespace eddyheat

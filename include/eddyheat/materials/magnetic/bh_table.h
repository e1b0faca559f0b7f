#pragma once

#include <vector>

namespace eddyheat
{
/// A static magnetisation curve through given points: a monotone cubic, continued with slope μ0.
class BhTable
{
public:
  /// In A/m and T, both positive and strictly rising. The origin is put before them.
  BhTable(const std::vector<double> &field_strengths, const std::vector<double> &flux_densities);

  /// J = B - μ0 H in T, for H ≥ 0.
  double polarisation(double field_strength) const;

private:
  std::vector<double> fields{0}, values{0}, slopes; ///< H, J and dJ/dH
};
} // namespace eddyheat

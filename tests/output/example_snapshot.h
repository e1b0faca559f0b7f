#pragma once

#include <eddyheat/coupling/recorder.h>

#include <limits>

namespace eddyheat
{
/// Two unit cells along x from `left`, each divided in two: a heated one at 100 C + x, then one of air.
inline Snapshot example_snapshot(int dim, double left = 0)
{
  Snapshot snapshot;
  snapshot.subdivisions = 2;
  Samples &samples = snapshot.samples;
  for (int cell = 0; cell < 2; ++cell)
    for (int q = 0; q < (dim == 3 ? 27 : 9); ++q)
    {
      const int i = q % 3, j = q / 3 % 3, k = q / 9;
      const double x = left + cell + 0.5 * i;
      samples.points.push_back({x, 0.5 * j, 0.5 * k});
      samples.region.push_back(-cell);
      samples.temperature.push_back(cell == 0 ? 373.15 + x : std::numeric_limits<double>::quiet_NaN());
      samples.loss_density.push_back(1000 * x);
      samples.skin_depth.push_back(0.25);
      samples.flux_density.push_back({Complex(1, 2), Complex(2, 4), 0});
      samples.current_density.push_back({0, 0, Complex(3, -4)});
    }
  return snapshot;
}
} // namespace eddyheat

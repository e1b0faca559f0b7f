#pragma once

#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/coupling/recorder.h>

#include <functional>

namespace eddyheat
{
/// The unit square or cube as one region of cells^dim cells, shared out among the ranks.
struct Block
{
  int dim = 2, cells = 4, subdivisions = 2;
  std::function<double(const Vec3 &)> kelvin = [](const Vec3 &) { return 300.0; };
  std::function<Vec3(const Vec3 &)> moved = [](const Vec3 &point) { return point; };

  Snapshot snapshot() const
  {
    Snapshot result{subdivisions, {}};
    const int side = subdivisions + 1, n_cells = dim == 3 ? cells * cells * cells : cells * cells;
    for (int cell = n_cells * ranks::mine() / ranks::count(); cell < n_cells * (ranks::mine() + 1) / ranks::count();
         ++cell)
      for (int q = 0; q < (dim == 3 ? side * side * side : side * side); ++q)
      {
        Vec3 point{};
        for (int d = 0, c = cell, p = q; d < dim; ++d, c /= cells, p /= side)
          point[d] = static_cast<double>(c % cells * subdivisions + p % side) / (cells * subdivisions);
        result.samples.points.push_back(moved(point));
        result.samples.region.push_back(0);
        result.samples.temperature.push_back(kelvin(result.samples.points.back()));
      }
    return result;
  }
};
} // namespace eddyheat

#include <eddyheat/fem/material_points.h>

#include <eddyheat/base/constants.h>
#include <eddyheat/base/ranks.h>

namespace eddyheat
{
MaterialPoints::MaterialPoints(const AdaptiveMesh &mesh, Rule rule)
    : cells_of(mesh), line_rule(std::move(rule)), points(grid(mesh.dim(), line_rule.points)),
      weights(product_weights(mesh.dim(), line_rule)), firsts(mesh.n_cells())
{
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    if (mesh.cell(cell).region != air_region)
    {
      region_cells.push_back(cell);
      firsts[cell] = size();
      const std::vector<Frame> frames = mesh.shape(cell).frames(points);
      for (std::size_t q = 0; q < frames.size(); ++q)
      {
        places.push_back(to_space(mesh.dimension(), frames[q].position));
        volumes.push_back(weights[q] * frames[q].determinant() * depth(mesh.dimension(), frames[q].position));
      }
    }
}

std::vector<double> MaterialPoints::integrals(const PointValues &values, std::size_t n_regions) const
{
  std::vector<double> sums(n_regions);
  for (const int cell : region_cells)
    for (std::size_t point = firsts[cell]; point < firsts[cell] + weights.size(); ++point)
      sums[cells_of.cell(cell).region] += values[point] * volumes[point];
  ranks::sum(sums);
  return sums;
}

double depth(Dimension dimension, const Vec3 &position)
{
  return dimension == Dimension::axisymmetric ? 2 * pi * position[0] : 1;
}
} // namespace eddyheat

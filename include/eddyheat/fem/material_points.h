#pragma once

#include <eddyheat/geometry/adaptive_mesh.h>

namespace eddyheat
{
/// A number at each material point.
using PointValues = std::vector<double>;

/// The Gauss points of this rank's cells in regions. Field and heat meet here: both take the materials at these
/// points, and the heat put in is the loss at them, so the two agree to round-off.
class MaterialPoints
{
public:
  MaterialPoints(const AdaptiveMesh &mesh, Rule rule);
  MaterialPoints(const AdaptiveMesh &mesh, int n_per_direction) : MaterialPoints(mesh, gauss(n_per_direction)) {}

  const AdaptiveMesh &mesh() const { return cells_of; }
  const Rule &rule() const { return line_rule; }
  const Grid &unit_points() const { return points; }
  const std::vector<double> &unit_weights() const { return weights; }
  int n_per_cell() const { return static_cast<int>(weights.size()); }

  std::size_t size() const { return volumes.size(); }
  const std::vector<int> &cells() const { return region_cells; }

  /// The index of the first point of one of those cells; the others follow it.
  std::size_t first(int cell) const { return firsts[cell]; }

  const Vec3 &place(std::size_t point) const { return places[point]; } ///< x, y, z
  double volume(std::size_t point) const { return volumes[point]; }    ///< m³, or m² in planar

  /// The integral over each of `n_regions` regions. Collective.
  std::vector<double> integrals(const PointValues &values, std::size_t n_regions) const;

private:
  const AdaptiveMesh &cells_of;
  Rule line_rule;
  Grid points;
  std::vector<double> weights;
  std::vector<int> region_cells;
  std::vector<std::size_t> firsts;
  std::vector<Vec3> places;
  std::vector<double> volumes;
};

/// The rule for lumped matrices: it gives each half of a cell, which lies in one dual cell, its exact volume.
inline Rule dual_cell_rule()
{
  return piecewise_gauss(2, {0, 0.5, 1});
}

/// What an area of the mesh is multiplied by to give a volume: the circumference in axisymmetric, else 1.
double depth(Dimension dimension, const Vec3 &position);
} // namespace eddyheat

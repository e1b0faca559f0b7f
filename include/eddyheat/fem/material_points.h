#pragma once

#include <eddyheat/materials/conditions.h>
#include <eddyheat/mesh/adaptive_mesh.h>

#include <boost/range/iterator_range_core.hpp>

#include <algorithm>

namespace eddyheat
{
/// A number at each material point.
using PointValues = std::vector<double>;

/// A face with a surface impedance boundary condition (SIBC), which replaces the field in its cell.
struct SkinFace
{
  int cell, face;
  std::size_t first; ///< the index of its first point; the others follow it
};

/// The quadrature points that field and heat share: the Gauss points of this rank's cells in regions, then those of the
/// skin faces, where a volume is an area and a loss density is in W/m².
///
/// Both evaluate the materials here, and the heat source is the loss here, so their powers agree to round-off.
class MaterialPoints
{
public:
  /// `voids` are the regions with a surface impedance.
  MaterialPoints(const AdaptiveMesh &mesh, Quadrature1D rule, std::vector<int> voids = {});
  MaterialPoints(const AdaptiveMesh &mesh, int n_per_direction) : MaterialPoints(mesh, gauss(n_per_direction)) {}

  const AdaptiveMesh &mesh() const { return cells_of; }
  const Quadrature1D &rule() const { return line_rule; }
  const Grid &unit_points() const { return points; }
  const std::vector<double> &unit_weights() const { return weights; }
  int n_per_cell() const { return static_cast<int>(weights.size()); }

  std::size_t size() const { return volumes.size(); }
  const std::vector<int> &cells() const { return region_cells; }

  /// The index of the first point of one of those cells; the others follow it.
  std::size_t first(int cell) const { return firsts[cell]; }

  const Vec3 &place(std::size_t point) const { return places[point]; } ///< x, y, z
  double volume(std::size_t point) const { return volumes[point]; }    ///< m³, or m² in planar

  /// Whether the cell's region has a surface impedance, and so no field inside.
  bool is_void(const Cell &cell) const { return std::count(voids.begin(), voids.end(), cell.region) > 0; }
  bool is_void(int cell) const { return is_void(cells_of.cell(cell)); }
  bool has_voids() const { return !voids.empty(); }

  int n_per_face() const { return n_per_cell() / static_cast<int>(line_rule.points.size()); }
  const std::vector<SkinFace> &skin_faces() const { return faces; }
  boost::iterator_range<const SkinFace *> skin_faces(int cell) const
  {
    return {faces.data() + first_face[cell], faces.data() + first_face[cell + 1]};
  }
  Grid unit_points(const SkinFace &face) const;

  /// The integral over the cells of each of `n_regions` regions. Collective.
  std::vector<double> integrals(const PointValues &values, std::size_t n_regions) const;
  /// The same over their skin faces, and over both.
  std::vector<double> skin_integrals(const PointValues &values, std::size_t n_regions) const;
  std::vector<double> powers(const PointValues &loss_density, std::size_t n_regions) const;

private:
  void add_skin_faces(int cell);

  const AdaptiveMesh &cells_of;
  Quadrature1D line_rule;
  Grid points;
  std::vector<double> weights;
  std::vector<int> region_cells;
  std::vector<std::size_t> firsts;
  std::vector<Vec3> places;
  std::vector<double> volumes;
  std::vector<int> voids;
  std::vector<SkinFace> faces;
  std::vector<int> first_face{0}; ///< of each cell
};

/// Over all regions. Collective.
double whole_power(const MaterialPoints &points, const PointValues &loss_density);

/// The quadrature for lumping: it gives each half of a cell, which lies in one dual cell, its exact volume.
inline Quadrature1D dual_cell_rule()
{
  return piecewise_gauss(2, {0, 0.5, 1});
}

/// The thermal state that the electromagnetic properties depend on, at some points.
struct ThermalState
{
  // NOLINTNEXTLINE(google-explicit-constructor): without a steel that transforms, the temperature is all
  ThermalState(PointValues temperature = {}, PointValues austenite = {})
      : temperature(std::move(temperature)), austenite(std::move(austenite))
  {
  }

  Conditions at(std::size_t point, double time, double frequency, const Vec3 &place) const
  {
    return {temperature[point], time, frequency, place, 0, 0, austenite.empty() ? 0 : austenite[point]};
  }

  bool is_same_at(std::size_t a, std::size_t b) const
  {
    return temperature[a] == temperature[b] && (austenite.empty() || austenite[a] == austenite[b]);
  }

  /// Interpolates linearly towards another state, by that fraction.
  void approach(const ThermalState &other, double share)
  {
    for (const auto values : {&ThermalState::temperature, &ThermalState::austenite})
      for (std::size_t p = 0; p < (this->*values).size(); ++p)
        (this->*values)[p] += share * ((other.*values)[p] - (this->*values)[p]);
  }

  PointValues temperature; ///< K
  PointValues austenite;   ///< its fraction; empty if no steel transforms
};
} // namespace eddyheat

#pragma once

#include <eddyheat/base/tensor_product.h>
#include <eddyheat/bem/three_d/patch.h>
#include <eddyheat/linalg/lanes.h>

namespace eddyheat::bem
{
/// The Biot-Savart integral of a given current density in hexahedra, at any point outside or inside them.
class VolumeCurrent
{
public:
  /// `accuracy` is about the relative error of its integrals.
  explicit VolumeCurrent(double accuracy) : clearance(clearance_for(accuracy, n)) {}

  /// Where a cell is to be sampled.
  static Grid unit_points() { return grid(3, gauss(n).points); }

  /// Takes the places of those points, and there the current density times the map's determinant.
  void add_cell(const std::vector<Vec3> &places, const std::vector<Vec3> &densities);

  struct Values
  {
    Vec3 potential{}, field{}; ///< A / μ0, and H
  };

  /// Within the distance `softening` a polynomial with the same integral stands for the inverse distance. That errs
  /// only so near to the current's surface: in H by a twelfth of J times that distance, and in A with its square.
  std::vector<Values> at(const std::vector<Vec3> &targets, double softening) const;

private:
  static constexpr int n = 5, n_points = n * n * n;

  /// A part of a cell. At each point, three lanes hold the place from the centre and three the density.
  struct Brick
  {
    Vec3 centre;
    std::array<LaneBlock, n_points> points;

    Vec3 offset(const Index3 &at) const;
    double radius() const;
    int longest() const;
    Brick half(int direction, int side) const;
  };

  static void add_sums(const Brick &brick, double softening, const std::vector<Vec3> &targets, const int *first,
                       const int *last, std::vector<Values> &values);

  double clearance;
  std::vector<Brick> cells;
};
} // namespace eddyheat::bem

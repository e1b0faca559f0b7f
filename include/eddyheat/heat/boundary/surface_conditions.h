#pragma once

#include <eddyheat/fem/function_space.h>
#include <eddyheat/fem/material_points.h>
#include <eddyheat/heat/boundary/exposed_faces.h>
#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
/// The thermal boundary conditions in one Lagrange space: convection, radiation and fixed (Dirichlet) temperatures.
/// Vectors called `extended` are extended vectors of that space.
class SurfaceConditions
{
public:
  SurfaceConditions(const Case &problem, const MaterialPoints &points, const FunctionSpace &space);

  /// Finds where each surface applies at that time, and the fixed temperatures. Collective.
  void set_time(double time);

  /// The own unknowns with a fixed temperature, and those temperatures.
  const std::vector<std::pair<int, double>> &fixed() const { return fixed_values; }

  /// Whether the face has a node with a fixed temperature.
  bool is_fixed(int cell, int face) const { return fixed_faces[cell][face]; }

  /// The lowest and the highest ambient or fixed temperature now, on any rank.
  double coldest() const { return lowest; }
  double hottest() const { return highest; }

  /// Subtracts the heat flux from `extended_rate`, and keeps its derivative. Returns this rank's net flow
  /// and the sum of its magnitudes, in W.
  /// Coefficients are read at no less than `floor`. May throw RunError.
  std::pair<double, double> subtract_flux(const RealVector &extended_temperature, double floor,
                                          RealVector &extended_rate);

  /// Adds that derivative times a function.
  void add_derivative(const RealVector &extended_in, RealVector &extended_out) const;

  /// Calls `visit(cell, unknown, value)` for the entries of that derivative, lumped on the diagonal.
  void for_each_lumped(const std::function<void(int, int, double)> &visit) const;

private:
  struct Point
  {
    int face, surface;
    Vec3 place;
    double area, ambient;      ///< m², K
    std::vector<double> basis; ///< of the face's unknowns
    double contact = 0;        ///< to a fixed temperature, which is then `ambient`, W/(m² K)
    double slope = 0;          ///< of the heat flow by the temperature, W/K
  };

  double shift_of(const ExposedFace &face, int surface) const;
  int surface_at(const ExposedFace &face, const Vec3 &unit) const;
  std::vector<double> breaks_along(const ExposedFace &face, const std::function<Vec3(double)> &unit) const;
  double contact(const ExposedFace &face, const Frame &frame, const Conditions &at) const;
  void place_points(int index);
  void find_fixed();
  double value_at(const Point &point, const RealVector &extended) const;
  void spread(const Point &point, double value, RealVector &extended) const;

  const Case &problem;
  const AdaptiveMesh &mesh;
  const FunctionSpace &space;
  int n_gauss;
  std::vector<ExposedFace> faces;
  std::array<std::vector<int>, 6> face_unknowns;
  std::optional<double> now;
  std::vector<double> shifts; ///< of each motion now, after that of none
  std::vector<Point> points;
  std::vector<std::pair<int, double>> fixed_values;
  std::vector<std::array<bool, 6>> fixed_faces;
  double lowest = HUGE_VAL, highest = 0;
};
} // namespace eddyheat

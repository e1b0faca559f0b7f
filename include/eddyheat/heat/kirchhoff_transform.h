#pragma once

#include <eddyheat/fem/function_space.h>
#include <eddyheat/linalg/vector.h>
#include <eddyheat/materials/antiderivative.h>
#include <eddyheat/materials/property.h>

#include <optional>

namespace eddyheat
{
/// Kirchhoff's potential, the integral of a thermal conductivity over temperature, whose gradient is the heat flux.
///
/// Where the conductivity changes severalfold within a cell, k(T) grad T at the quadrature points is not monotone in
/// the nodal temperatures, and the discrete equations can have several solutions or none nearby. The gradient of the
/// interpolated potential is monotone, and exact at the nodes for a steady flux through a slab.
///
/// Not thread-safe.
class KirchhoffTransform
{
public:
  /// Whether the conductivity changes by a tenth within 10 K or threefold within 100 K, from the temperature of `at` up
  /// to 2500 K.
  static bool is_needed(const Property &conductivity, Conditions at);

  /// The potential is that of the place and time of `reference`.
  KirchhoffTransform(Property conductivity, const Conditions &reference);

  /// The conductivity is constant below that temperature.
  void set_floor(double temperature);

  /// The potential in W/m, but for a constant, and the conductivity. May throw RunError.
  Antiderivative::Value operator()(double temperature);

  /// The conductivity there and then, over that of the reference at the same temperature.
  double ratio(const Conditions &at);

private:
  Property conductivity;
  Conditions reference; ///< with the floor as its temperature
  std::optional<Antiderivative> table;
};

/// One region's Kirchhoff potential as a function in the temperature's own Lagrange space. Its values on hanging faces
/// are interpolated from the potential, not from the temperature.
class KirchhoffPotential
{
public:
  /// Collective.
  KirchhoffPotential(const FunctionSpace &space, const AdaptiveMesh &mesh, int region, KirchhoffTransform transform);

  /// Takes a temperature. Collective; throws RunError on all ranks.
  void update(const RealVector &temperature, double floor);

  const RealVector &extended() const { return potential; }

  /// What a small change of that temperature does to extended(). Collective.
  RealVector derivative(const RealVector &change) const;

  const std::vector<int> &cells() const { return own_cells; }

  KirchhoffTransform transform;

private:
  const FunctionSpace &space;
  std::vector<int> own_cells;
  std::vector<int> own_unknowns; ///< those that the region's cells depend on
  RealVector potential, conductivities;
};
} // namespace eddyheat

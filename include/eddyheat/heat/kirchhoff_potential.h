#pragma once

#include <eddyheat/fem/function_space.h>
#include <eddyheat/heat/kirchhoff_transform.h>
#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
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

#pragma once

#include <eddyheat/field/fem/discretisation.h>
#include <eddyheat/field/solution.h>
#include <eddyheat/mesh/location.h>

namespace eddyheat
{
/// Error control for the stray field: the probes and line points outside the bounding box of all regions and their
/// motions. The field there holds almost no energy, so no other goal would refine it. All functions are collective.
class StrayPoints
{
public:
  StrayPoints(const Case &problem, const AdaptiveMesh &mesh);

  bool is_empty() const { return locations.empty(); }
  const std::vector<Vec3> &all() const { return places; }

  /// At each point, with the coils at these Excitation::shifts.
  std::vector<ComplexVec3> flux_densities(const Level &level, const std::vector<double> &shifts,
                                          const ComplexVector &field) const;

  /// Its transpose: the source whose product with a field is the sum of these weights times its flux densities.
  ComplexVector source(const Level &level, const std::vector<double> &shifts,
                       const std::vector<ComplexVec3> &weights) const;

  /// Takes each tone's flux densities and their errors. Returns the largest relative error of any point, and turns the
  /// errors into the weights of a goal that stands for it.
  double largest_error(const std::vector<std::vector<ComplexVec3>> &values,
                       std::vector<std::vector<ComplexVec3>> &errors, const FieldSolution &solution) const;

  /// Takes an error on the enriched level and its energy norm on each cell. Leaves, in air, only what varies within the
  /// cell. The rest was made elsewhere, and beside a point it would ask for smaller cells without end.
  static std::vector<double> local_norms(const Level &level, const AdaptiveMesh &mesh, const ComplexVector &error,
                                         std::vector<double> norms);

private:
  const Case &problem;
  std::vector<Vec3> places;
  std::vector<Location> locations;
  std::vector<double> dipole_fields; ///< about what one ampere-turn of the regions' size makes at each point, T
};

/// Whether there are any. It measures the regions, so keep the answer.
bool has_stray_points(const Case &problem);
} // namespace eddyheat

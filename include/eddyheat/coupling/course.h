#pragma once

#include <eddyheat/coupling/figures.h>
#include <eddyheat/heat/time_step.h>

namespace eddyheat
{
/// Where a transient stands: the temperature, and beside it what its error is estimated from.
///
/// The richer heat equation takes the same steps with the richer loss density, so its difference from the solved one
/// is the error of mesh and field, as it has built up and worn down over time. The time error is carried likewise.
/// All functions are collective.
class Course
{
public:
  /// The start. The model's field must be that of the initial temperature.
  explicit Course(Model &model);

  /// The same course after `carried`, from its polynomials(), has followed a change of the mesh. The whole enthalpy
  /// stays as it was.
  Course(Study &study, const Course &before, const CellPolynomials &carried);

  /// The course after a step from `before`, given the richer loss density of each of its stages.
  Course(Model &model, const Course &before, const TimeStep &step, const RealVector &local_error,
         const std::vector<PointValues> &richer_loss_densities, const Targets &targets);

  static constexpr int n_polynomials = 4;
  CellPolynomials polynomials(const Model &model) const;

  HeatState state;
  RealVector slope;      ///< K/s
  RealVector time_error; ///< K
  HeatState richer;
  EnergyBalance balance;
};
} // namespace eddyheat

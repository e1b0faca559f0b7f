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
  /// The start, from which the steels set out too.
  explicit Course(Study &study);

  /// The same course after `carried`, from its polynomials(), has followed a change of the mesh. The heat stays where
  /// it was, and its sum exactly.
  Course(Study &study, const Course &before, const CellPolynomials &carried);

  /// From a checkpoint, whose past the study takes too.
  Course(Study &study, Archive &checkpoint);

  /// Saves both, or restores them.
  void keep(Study &study, Archive &archive);

  /// What the field gave in a stage.
  struct Input
  {
    PointValues loss_density;
    std::vector<double> source_powers; ///< of each coil, W
  };
  static Input input_of(const Model &model);

  /// The course after a step from `before`, given each stage's input with the richer loss density.
  Course(Study &study, const Course &before, const TimeStep &step, const RealVector &local_error,
         const std::vector<Input> &inputs);

  /// Lets the next step start from the drives as they are just after this time. The model's field must be this
  /// course's. Returns whether they jump.
  bool follow_jump(Study &study);

  /// Where no heat source is on, lets this state's maximum bound the later temperatures.
  void set_ceilings(Model &model) const;

  /// Lets the steels' phases go on from here.
  void accept(Model &model) const;

  static constexpr int n_polynomials = 6;
  CellPolynomials polynomials(const Model &model) const;

  Demand demand; ///< under which `state` has its rate
  HeatState state;
  RealVector slope;        ///< K/s
  RealVector time_error;   ///< K
  double inverse_step = 0; ///< of the last stage
  HeatState richer;
  EnergyBalance balance;
  std::vector<double> source_powers, energies; ///< of each coil: W, and J so far
};
} // namespace eddyheat

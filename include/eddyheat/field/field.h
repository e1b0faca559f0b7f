#pragma once

#include <eddyheat/field/circuit.h>
#include <eddyheat/field/field_equations.h>

namespace eddyheat
{
/// The field at one temperature, with all that follows from it.
struct FieldSolution
{
  ComplexVector unknowns;
  PointValues loss_density;   ///< W/m³
  std::vector<double> powers; ///< of each region, W
  std::vector<CoilState> coils;
};

/// How the solution differs from that of one degree more.
struct FieldError
{
  std::vector<double> powers, coils; ///< relative: of each region's power, and of each coil's current and voltage
  PointValues loss_density;          ///< to be added, W/m³
  std::vector<double> cell_norms;    ///< of the difference, in the energy norm
};

/// A sum of results whose error refinement is to bring down.
struct FieldGoal
{
  std::vector<double> powers; ///< the weight of each power's relative error
  double coils = 0;           ///< that of each coil's
  PointValues loss_density;   ///< that of the loss at each point, in 1/W; may be empty
};

/// The field at a point, in the mesh's components.
struct FieldSample
{
  ComplexVec3 flux_density{}, current_density{}; ///< peak T and A/m²
  double loss_density = 0;                       ///< W/m³
  double skin_depth = 0;                         ///< m; 0 where no eddy currents flow
};

/// The time-harmonic field on one mesh: temperature in, loss density and coil quantities out.
/// All but sample() is collective.
class Field
{
public:
  Field(const Case &problem, const MaterialPoints &points);

  /// The relative error in the powers that the linear solves stay well within; at first the mesh's tolerance.
  void set_tolerance(double relative_error) { tolerance = relative_error; }

  long n_unknowns() const { return equations.solved().space().layout().n_global(); }
  int iterations() const { return equations.iterations(); }

  /// How far the materials at this temperature are from those of the present solution: see Medium::distance().
  double drift(const PointValues &temperature, double time) const;

  /// Solves at this temperature, unless its drift is within `allowed_drift`. Returns whether it solved.
  bool follow(const PointValues &temperature, double time, double allowed_drift);

  const FieldSolution &solution() const { return present; }
  const Medium &medium() const { return equations.medium(); }

  FieldError estimate_error();

  /// Each cell's share in the goal's error: the product of its errors in the solution and in the goal's dual.
  std::vector<double> indicators(const FieldError &error, const FieldGoal &goal);

  /// Takes the temperature at the same points. May throw RunError.
  std::vector<FieldSample> sample(int cell, const Grid &unit_points, const std::vector<double> &temperature,
                                  double time) const;

private:
  FieldSolution combine(const FieldEquations::Level &level, const std::vector<ComplexVector> &solutions) const;
  double accuracy_needed() const;

  const Case &problem;
  const MaterialPoints &points;
  double tolerance;
  Windings windings;
  Circuit circuit;
  FieldEquations equations;
  std::vector<RecentSolutions> recent;    ///< for each of the circuit's patterns
  std::vector<ComplexVector> of_patterns; ///< likewise
  FieldSolution present;
  ComplexVector extended; ///< the present unknowns
};
} // namespace eddyheat

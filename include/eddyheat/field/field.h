#pragma once

#include <eddyheat/field/newton.h>

namespace eddyheat
{
/// The field at one temperature, with all that follows from it.
struct FieldSolution
{
  PointValues loss_density;            ///< of all kinds, W/m³
  std::vector<double> powers;          ///< of each region, W
  std::vector<double> magnetic_powers; ///< the part of those that is not Joule's
  std::vector<double> unmet_powers;    ///< see Magnetism::Lag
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
  double loss_density = 0;                       ///< of all kinds, W/m³
  double magnetic_loss_density = 0;              ///< W/m³
  double skin_depth = 0;                         ///< m; 0 where no eddy currents flow
  double relative_permeability = 1;              ///< the effective one
};

/// A power is measured against itself, but against no less than a millionth of the sum of all.
std::vector<double> power_scales(const std::vector<double> &powers);

/// The time-harmonic field on one mesh: temperature in, loss density and coil quantities out.
/// All but sample() is collective.
class Field
{
public:
  Field(const Case &problem, const MaterialPoints &points);

  /// The relative error in the powers that the solves stay well within; at first the mesh's tolerance.
  void set_tolerance(double relative_error) { tolerance = relative_error; }

  long n_unknowns() const { return equations.solved().space().layout().n_global(); }
  /// Of the last solve.
  const LinearWork &work() const { return last_work; }

  /// How far the materials at this temperature are from those of the present solution: see Medium::distance().
  /// No less than that solution's roughness, and zero while off.
  double drift(const PointValues &temperature, double time) const;

  /// Meets the demand at this temperature, or at the last one if the drift is within `allowed_drift`. Returns whether
  /// that took a solve. It takes none while the sources are off, or if they only scale a linear field.
  ///
  /// Newton's method leaves an error of the same kind as a drift does, so it stops at one worth a drift of `roughness`.
  bool follow(const PointValues &temperature, double time, const Demand &demand, double allowed_drift,
              double roughness = 0);

  bool is_off() const { return !met || met->is_off(); }
  const FieldSolution &solution() const { return present; }
  /// In Hz. With a resonant coil, that of the last solve.
  double frequency() const { return hertz; }

  /// These four are only for a field that is not off.
  const Medium &medium() const { return *materials; }
  PointValues field_strengths() const { return tangents ? tangents->field_strengths() : PointValues(); }
  FieldError estimate_error();
  /// Each cell's share in the goal's error: the product of its errors in the solution and in the goal's dual.
  std::vector<double> indicators(const FieldError &error, const FieldGoal &goal);

  /// Takes the temperature at the same points. May throw RunError.
  std::vector<FieldSample> sample(int cell, const Grid &unit_points, const std::vector<double> &temperature,
                                  double time) const;

  /// What the field on the next mesh starts from: H where it saturates, after all other polynomials, and the frequency.
  double hand_over(CellPolynomials &carried) const;
  void take_over(CellPolynomials &carried, double last_frequency);

private:
  void solve(const Circumstances &circumstances, const Demand &demand);
  std::vector<CoilState> solve_linear(const Demand &demand);
  std::vector<CoilState> solve_saturating(const Demand &demand);
  void tune(const PointValues &temperature, double time, const Demand &demand);
  std::vector<CoilState> obey(Superposition &superposition, const Demand &demand, double damping = 0) const;
  FieldSolution losses_of(const Superposition &superposition, const OperatingPoints *operating_points,
                          std::vector<CoilState> coils) const;
  FieldSolution no_field() const;
  double accuracy_needed() const;

  const Case &problem;
  const MaterialPoints &points;
  double tolerance, hertz;
  double present_roughness = 0;
  double detuning_slope = -1; ///< see tune()
  Windings windings;
  Circuit circuit;
  FieldEquations equations;
  std::optional<OperatingPoints> tangents; ///< none if all materials are linear
  std::vector<RecentSolutions> recent;     ///< of a linear field: for the given currents, then for each free coil
  std::optional<Medium> materials;         ///< those of `state`, if that has been solved for
  Superposition state;
  std::optional<Demand> met;
  FieldSolution present;
  double least_share = 0.03; ///< of any region's power in the apparent power, when last on
  double real_share = 1;     ///< likewise, of all regions' together
  LinearWork last_work;
  ComplexVector extended; ///< the present unknowns
};
} // namespace eddyheat

#pragma once

#include <eddyheat/field/field_solver.h>
#include <eddyheat/field/spectrum.h>
#include <functional>
#include <memory>

namespace eddyheat
{
/// The field that settles at once. It decides when to solve, how closely, and at which frequencies. See Field for the
/// members of the same names.
class SteadyField
{
public:
  using MakeSolver = std::function<std::unique_ptr<FieldSolver>(std::vector<Tone>)>;
  SteadyField(const Case &problem, const MaterialPoints &points, MakeSolver make_solver);

  double drift(const ThermalState &thermal, double time) const;
  bool follow(const ThermalState &thermal, double time, const Demand &demand, double allowed_drift, double roughness);

  bool is_off() const { return !met || met->is_off(); }
  const FieldSolution &solution() const { return present; }
  FieldSolver &solver() { return *system; }
  const FieldSolver &solver() const { return *system; }

  /// The energy norm's relative error that the solves aim at.
  double accuracy_needed() const;

  /// Changes the tones, and forgets the field.
  void set_tones(std::vector<Tone> tones);

  double tolerance;
  double frequency; ///< the first listed one, Hz; with a resonant coil, that of the last solve
  bool may_add_tones = true;
  LinearWork work; ///< of the last solve
  const Spectrum spectrum;

private:
  void solve(const ThermalState &thermal, double time, Demand demand);
  bool add_rest();
  double least_order();
  void tune(const ThermalState &thermal, double time, const Demand &demand);

  const Case &problem;
  const MaterialPoints &points;
  MakeSolver make_solver;
  std::unique_ptr<FieldSolver> system;
  FieldSolution present;
  std::optional<Demand> met;
  double present_roughness = 0;
  double detuning_slope = -1; ///< see tune()
  double least_share = 0.03;  ///< of any region's power in the apparent power, when last on
  double real_share = 1;      ///< likewise, of all regions' together
};
} // namespace eddyheat

#pragma once

#include <eddyheat/field/field_evolution.h>
#include <eddyheat/field/nonlinear/iteration_error.h>
#include <eddyheat/field/spectrum.h>
#include <functional>
#include <memory>

namespace eddyheat
{
/// The time-harmonic field, which follows its drives at once. It decides when to solve, how closely, and at which
/// frequencies.
class SteadyField : public FieldEvolution
{
public:
  /// Holds what the solvers on one mesh share, whatever their tones.
  using SolverFactory = std::function<std::unique_ptr<FieldSolver>(std::vector<FrequencyComponent> tones)>;

  SteadyField(const Case &problem, const MaterialPoints &points, SolverFactory factory);

  int update(const ThermalState &thermal, double time, const Excitation &excitation,
             const FieldAccuracy &accuracy) override;
  void accept() override {}
  double drift(const ThermalState &thermal, double time) const override;
  bool is_off() const override { return !met || met->is_off(); }
  const FieldSolution &solution() const override { return present; }
  double first_frequency() const override { return frequency; }
  const LinearSolveCounts &last_work() const override { return work; }
  const FieldSolver &solver() const override { return *system; }
  FieldSolver &steady_solver() override { return *system; }
  /// An iterate is first solved fully, since no mesh would mend its error. That error is part of the loss density's.
  FieldError estimate_error() override;

  /// The energy norm's relative error that the solves aim at.
  double accuracy_needed() const;

  /// Changes the tones, and forgets the field.
  void set_tones(std::vector<FrequencyComponent> tones);

  double tolerance;
  double strictness = 1;             ///< see Field::set_strictness()
  std::optional<Excitation> last_on; ///< the latest demand on the field that was not off
  double frequency;                  ///< the first listed one, Hz; with a resonant coil, that of the last solve
  bool may_add_tones = true;
  LinearSolveCounts work; ///< of the last solve
  const Spectrum spectrum;

private:
  void solve(const ThermalState &thermal, double time, Excitation excitation);
  bool add_rest();
  double least_order();
  void tune(const ThermalState &thermal, double time, const Excitation &excitation);

  const Case &problem;
  const MaterialPoints &points;
  const SolverFactory make_solver;
  std::unique_ptr<FieldSolver> system;
  FieldSolution present;
  std::optional<Excitation> met;
  bool is_iterate = false;
  IterationError iteration_error;
  double detuning_slope = -1; ///< see tune()
  double least_share = 0.03;  ///< of any region's power in the apparent power, when last on
  double real_share = 1;      ///< likewise, of all regions' together
};
} // namespace eddyheat

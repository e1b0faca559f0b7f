#pragma once

#include <eddyheat/field/phasors.h>
#include <eddyheat/field/spectrum.h>

namespace eddyheat
{
/// The field that settles at once. It decides when to solve, how closely, and at which frequencies. See Field for the
/// members of the same names.
class SteadyField
{
public:
  explicit SteadyField(Discretisation &spaces);

  double drift(const ThermalState &thermal, double time) const;
  bool follow(const ThermalState &thermal, double time, const Demand &demand, double allowed_drift, double roughness);

  bool is_off() const { return !met || met->is_off(); }
  const FieldSolution &solution() const { return present; }
  Phasors &phasors() { return *system; }
  const Phasors &phasors() const { return *system; }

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

  Discretisation &spaces;
  const Case &problem;
  std::unique_ptr<Phasors> system;
  FieldSolution present;
  std::optional<Demand> met;
  double present_roughness = 0;
  double detuning_slope = -1; ///< see tune()
  double least_share = 0.03;  ///< of any region's power in the apparent power, when last on
  double real_share = 1;      ///< likewise, of all regions' together
};
} // namespace eddyheat

#pragma once

#include <eddyheat/field/transient/field_time_state.h>

namespace eddyheat
{
/// Adaptive time integration of the field: of its phasors' envelope, or of the field itself in the time domain.
///
/// It advances from the last accepted time in substeps of its own. A second solution takes half as many throughout
/// (step doubling), so their difference estimates the global error. All functions are collective.
class FieldTimeIntegrator
{
public:
  /// The share of the tolerance that the steps may take.
  static constexpr double share = 0.4;

  struct Position
  {
    FieldTimeState fine, coarse;
    ThermalState thermal;
    Excitation excitation;
    bool is_active = false;         ///< else there is no field
    double error = 0;               ///< relative
    int n_steps = 1;                ///< of the coarse solution's last interval
    double step = HUGE_VAL;         ///< their length, s
    std::vector<double> peaks = {}; ///< the maximum so far of each quantity
  };

  /// Starts at time 0 from a steady field, or from none if `steady` is null. `tones` are that field's, and `strongest`
  /// a solution against which weaker ones are measured.
  FieldTimeIntegrator(Discretisation &spaces, const std::vector<FrequencyComponent> &tones,
                      const FemFieldSolver *steady, const FieldSolution &strongest, const std::vector<CoilState> &ports,
                      const TimeInterval &start);

  /// Resumes after a change of mesh, from what append_to() has transferred.
  FieldTimeIntegrator(Discretisation &spaces, const std::vector<FrequencyComponent> &tones, Position position,
                      CellPolynomials &carried);
  Position append_to(CellPolynomials &carried) const;

  /// Returns the steps that it took. To the accepted time itself there are none. May throw RunError.
  int advance(const ThermalState &thermal, double time, const Excitation &excitation, double accuracy,
              LinearSolveCounts &work);

  double strictness = 1; ///< a factor on that share

  /// Makes the latest time the accepted one.
  void accept() { accepted = latest; }

  const Position &position() const { return latest; }
  bool is_at(double time) const { return is_loaded && latest.fine.time == time; }
  double accepted_time() const { return accepted.fine.time; }
  FemFieldSolver &phasors() { return system; }
  const FemFieldSolver &phasors() const { return system; }

private:
  Position first_position(const std::vector<FrequencyComponent> &tones, const FemFieldSolver *steady,
                          const std::vector<CoilState> &ports, const TimeInterval &start) const;
  FieldSolution load_state(const FieldTimeState &time_state, const ThermalState &thermal, const Excitation &excitation);
  int integrate_within_tolerance(const TimeInterval &time_interval, LinearSolveCounts &work);
  void deactivate();

  Discretisation &spaces;
  const Case &problem;
  FemFieldSolver system;
  Position accepted, latest;
  bool is_loaded = false; ///< whether `system` holds the latest field
};
} // namespace eddyheat

#pragma once

#include <eddyheat/coupling/estimates.h>
#include <eddyheat/coupling/generator.h>
#include <eddyheat/coupling/hardening.h>
#include <eddyheat/coupling/watch.h>

namespace eddyheat
{
struct MeshChange;

/// What a run has cost so far.
struct Effort
{
  int steps = 0, field_solves = 0;
  int linear_solves = 0; ///< within those field solves
  int stages = 0, coupling_iterations = 0;
};

/// The largest estimated errors since the time 0, of the kinds and at the times for which the tolerances hold.
struct WorstErrors
{
  double field = 0, stray = 0; ///< relative
  double temperature = 0;      ///< K
  double hottest = 0;          ///< the highest temperature, which is the scale of that error, K
};

/// A case's mesh and model as refinement changes them, with the latest estimates. All functions are collective.
class Study
{
  Case own; ///< with its shapes measured, and its skins as they are at present

public:
  /// Meshes the case, or restores what save() has stored.
  Study(Case given, Archive *checkpoint);
  ~Study();

  /// The mesh, the targets and all counts: enough to begin again from the time 0 without losing the refinement.
  void save(Archive &archive);

  /// Those of the recorder, with save().
  void offer_checkpoint(Recorder &recorder);
  void start_again(const std::string &reason, Recorder &recorder);

  /// Saves or restores what the model and the steels remember of the time that has passed.
  void keep_past(Archive &archive, double time);

  Model &model() { return *current; }
  const Model &model() const { return *current; }

  /// Lets the field follow a temperature of the heat model, as Field::follow(), if there is a field.
  void follow(const RealVector &heated, double time, const Demand &demand, double allowed_drift = 0,
              double roughness = 0);

  /// Gives the field its state at the time 0, from which a transient goes on.
  void set_out(const RealVector &heated);

  /// Relative, of powers and impedances, from all causes. Zero without an estimate.
  double field_error() const;

  /// Estimates the error of the present field, or forgets it if that is off.
  void estimate_field();

  /// Tells the targets, and through them the field's solver, how much the field heats the part.
  void expect_rise(double kelvin);

  /// An error that earlier steps of the field have left cannot be mended by later ones. If it misses the tolerance, and
  /// that has not been tried too often, makes them stricter and tells the recorder that the run starts again.
  bool tightens_field_steps(double time, Recorder &recorder);

  /// The largest ratio of an estimate to its target. That of a heated region's power is widened by `leeway`.
  double field_excess(double leeway = 1) const;
  double temperature_excess() const { return temperature ? temperature->kelvin / targets.space : 0; }
  double transformation_excess() const { return temperature ? temperature->in_transformation / targets.space : 0; }

  struct Wish
  {
    double excess = 0;         ///< to be brought below 1
    double horizon = HUGE_VAL; ///< as for indicators()
    bool may_coarsen = false;
    bool may_be_inherited = false; ///< from earlier meshes, so that refining this one would not help
  };

  /// Takes `carried` to the new mesh, and forgets the estimates. Returns false, with no change, if the case allows no
  /// such mesh or this one is not to blame.
  bool refine(const Wish &wish, CellPolynomials &carried);

  /// The same with given indicators, as for mark().
  bool refine_by(const std::vector<double> &shares, double refined_share, double coarsened, CellPolynomials &carried);

  /// The same, with no refinement, if it would remove a tenth of the cells.
  bool coarsen(double horizon, CellPolynomials &carried);

  /// The regions with an automatic skin whose impedance is no longer within the tolerances. Tells the recorder.
  std::vector<int> outworn_skins(const RealVector &heated, double time, Recorder &recorder) const;
  /// Makes a new model on the same mesh, in which those skins are resolved, and forgets the estimates.
  void resolve_skins(const std::vector<int> &regions);

  Cycle cycle(double time) const;

  /// For a tolerance that is missed for good: a warning if the case asks for no refinement, else a RunError.
  void miss_field_tolerance(double time, Recorder &recorder);
  void miss_stray_tolerance(double time, Recorder &recorder);
  void miss_temperature_tolerance(double time, double kelvin, Recorder &recorder);

  const Case &problem;
  Targets targets;
  Effort effort;
  Generator generator;
  Watch watch;
  WorstErrors worst;
  std::vector<Interval> peak_periods; ///< in which an earlier pass has found peaks that missed the tolerance
  int starts = 1;                     ///< how often the temperatures' error has had the run set out
  bool warned_of_steps = false;
  double peak_power = 0;             ///< the most that all regions have taken together, W
  double guess_drift = 0;            ///< how far the last stage ended from its guess
  std::vector<Iteration> iterations; ///< of Gauss-Seidel, in the latest step or steady state
  std::optional<FieldEstimate> field;
  std::optional<TemperatureEstimate> temperature;
  std::optional<Hardening> hardening; ///< if a steel transforms

private:
  void keep_settings(Archive &archive);
  std::string when(double time) const;
  double coarsened_sum() const;
  void renew_model(CellPolynomials &carried, const std::function<void()> &change);
  void adapt(const MeshChange &change, CellPolynomials &carried);
  void miss(const Origin &origin, const std::string &cause, bool &has_warned, Recorder &recorder) const;

  AdaptiveMesh mesh;
  std::unique_ptr<Surfaces> surfaces;
  std::unique_ptr<Model> current;
  bool is_at_limit = false, warned_of_field = false, warned_of_stray_field = false, warned_of_temperature = false;
};
} // namespace eddyheat

#include <eddyheat/coupling/pass.h>

#include <eddyheat/base/archive.h>
#include <eddyheat/base/format.h>
#include <eddyheat/coupling/coupled_stage.h>
#include <eddyheat/coupling/gauss_seidel.h>
#include <eddyheat/coupling/stationary.h>
#include <eddyheat/coupling/thermostat.h>

namespace eddyheat
{
namespace
{
constexpr const char *pass_part = "pass", *peaks_part = "peaks";

/// Names the time in the message of a solver's failure.
template <class Work>
auto at_time(double time, const Work &work)
{
  try
  {
    return work();
  }
  catch (const RunError &error)
  {
    throw RunError("at " + rounded(time, 6) + " s: " + error.what());
  }
}

/// Corners of coarse cells, spread over the heated regions and the same on all ranks.
std::vector<Vec3> some_heated_places(const Model &model)
{
  std::vector<Vec3> all, some;
  for (const CoarseCell &cell : model.mesh.coarse().cells)
    for (int corner = 0; is_heated(model.problem, cell.region) && corner < 1 << model.mesh.dim(); ++corner)
      all.push_back(to_space(model.problem.dimension, model.mesh.coarse().vertices[cell.vertices[corner]]));
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  for (std::size_t i = 0; i < all.size(); i += 1 + all.size() / 256)
    some.push_back(all[i]);
  return some;
}
} // namespace

bool Pass::is_in(const Archive &checkpoint)
{
  return checkpoint.has(pass_part);
}

Pass::Pass(Study &study, Recorder &recorder, Archive *checkpoint)
    : study(study), problem(study.problem), recorder(recorder),
      control(problem, study.targets.step, some_heated_places(study.model()), study.peak_periods),
      course(checkpoint != nullptr ? Course(study, *checkpoint) : start()), readings(read(course.state)),
      finish_line(problem, readings, study.targets.temperature / 100), chronicle(recorder, problem, course.state.time),
      remeshing(study, course, recorder)
{
  if (checkpoint == nullptr)
    record_start();
  else
    keep(*checkpoint);
  if (checkpoint != nullptr && !is_over())
    course.follow_jump(study);
  course.set_ceilings(study.model());
}

bool Pass::run(const std::function<bool(const Miss &)> &goes_on)
{
  while (!is_over())
  {
    offer_checkpoint();
    const double start = course.state.time, end = std::min(control.next(start), finish_line.aim());
    const std::optional<Trial> trial = try_step(end);
    if (!trial)
      continue;
    const double error = size_of_error(*trial);
    if (!remeshing.redone_error && !control.accepts(start, end, error))
      continue;
    if (at_time(end, [&] { return remeshing.resolves_skins(*trial); }))
      continue;
    const Thermometer::Readings at_end = read(trial->step.end());
    const PeakTracker::Step within = readings_in(trial->step, at_end);
    if (finish_line.is_overshot(end, at_end) || aims_at_peak(within))
    {
      remeshing.redone_error.reset();
      continue;
    }
    const StopCondition *const reached = finish_line.reached(at_end);
    const double next_check = reached != nullptr ? end : control.next_check(end);
    std::optional<Course> next = estimate(*trial, next_check);
    if (!next || at_time(end, [&] { return remeshing.refine(*trial, next_check); }))
      continue;
    finish_line.advance(end, at_end);
    control.advance(start, end, error);
    accept(trial->step, std::move(*next));
    readings = at_end;
    overshoot.advance(problem, end, within.readings.front(), within.readings.back());

    if (study.tightens_field_steps(end, recorder))
      return false;
    const TemperatureErrors errors = judge(within);
    const bool is_checked = reached != nullptr || control.is_checked(end);
    if (is_checked)
      study.worst.temperature = std::max({study.worst.temperature, errors.whole, peaks.errors().whole});
    record(errors, reached != nullptr || control.is_reported(end), reached != nullptr || end == problem.time.end);
    if (const std::optional<Miss> missed = is_checked ? miss(errors) : std::nullopt; missed && !goes_on(*missed))
      return false;
    if (reached != nullptr)
      met_condition = reached->text;
    if (is_over())
      break;
    at_time(end,
            [&]
            {
              remeshing.has_jumped = course.follow_jump(study);
              course.set_ceilings(study.model());
              remeshing.coarsen(end - start, control.next_check(end));
            });
  }
  offer_checkpoint();
  remark_on_end();
  return true;
}

Course Pass::start()
{
  study.effort.steps = 0;
  study.iterations.clear();
  study.generator.held_power = HUGE_VAL;
  study.model().heat->solved.restart();
  study.model().heat->richer.restart();
  settle_field(study, recorder);
  study.generator.lead = thermostat_lead(study.model());
  if (starts_held(study.model()))
    study.generator.held_power = 0;
  return Course(study);
}

void Pass::record_start()
{
  record({}, true, false);
  // The field gets no better than it is now. If that is far from what the temperatures need, do not even set out.
  if (const double foreseen = study.field ? study.field->heated_power * study.targets.rise : 0;
      problem.mesh.refinement != Refinement::none && foreseen > 10 * study.targets.temperature)
    study.miss_temperature_tolerance(problem.time.end, foreseen, recorder);
}

std::optional<Trial> Pass::try_step(double end)
{
  Model &model = study.model();
  study.iterations.clear();
  std::vector<Course::Input> inputs;
  const auto solve = [&](int, const Stage &stage, RealVector guess)
  {
    HeatState state = problem.coupling.gauss_seidel
                          ? solve_gauss_seidel(study, stage, course.state.temperature)
                          : solve_coupled(study, stage, std::move(guess), control.is_checked(stage.time));
    inputs.push_back(Course::input_of(model));
    return state;
  };
  try
  {
    const TimeStep step(problem.time.scheme, course.state, course.slope, end, solve);
    return Trial{step, inputs, remeshing.redone_error ? *remeshing.redone_error : step.local_error(model.heat->solved)};
  }
  catch (const RunError &error)
  {
    retreat(end, error);
    return std::nullopt;
  }
}

/// In K. Each material point that melts or transforms, and the edge of a spray that moves, puts a kink into the
/// temperatures next to it, which is gone a moment later. To follow those would take several steps for each point, so
/// only what outlasts them counts.
double Pass::size_of_error(const Trial &trial)
{
  const double end = trial.step.end().time, length = end - course.state.time;
  const double horizon = std::min(control.next_check(end) - end, 5 * length);
  const bool has_kinks =
      trial.step.end().has_fronts || std::any_of(problem.surfaces.begin(), problem.surfaces.end(),
                                                 [](const Surface &one) { return one.motion != no_motion; });
  const double error =
      largest(horizon < length || !has_kinks ? trial.local_error
                                             : study.model().heat->solved.worn_down(trial.local_error, horizon));
  // Conduction does not wear down what an error has done to the phases.
  return trial.step.end().has_hot_austenite ? error * control.leeway(end) : error;
}

PeakTracker::Step Pass::readings_in(const TimeStep &step, const Thermometer::Readings &at_end) const
{
  PeakTracker::Step within{{course.state.time}, {readings.all()}};
  for (int stage = 0; stage < step.n_stages(); ++stage)
  {
    within.times.push_back(step.stage(stage).time);
    within.readings.push_back((stage + 1 < step.n_stages() ? read(step.stage(stage)) : at_end).all());
  }
  return within;
}

/// Shortens a step that would pass over a peak, so that the history has a row near it.
bool Pass::aims_at_peak(const PeakTracker::Step &step)
{
  const double start = step.times.front(), length = step.times.back() - start;
  const std::optional<double> time = peaks.skipped_peak(step, study.targets.peak_slack());
  // A step that is taken again on a finer mesh starts from other readings, and one that jumps cannot be caught.
  if (!time || problem.time.step || remeshing.redone_error || length < 1e-6 * start)
    return false;
  control.aim_at(start, std::min(*time, start + 0.9 * length));
  return true;
}

/// Nothing if a solve for the estimates fails, which a shorter step may mend.
std::optional<Course> Pass::estimate(const Trial &trial, double next_check)
{
  try
  {
    return remeshing.estimate(trial, next_check);
  }
  catch (const RunError &error)
  {
    retreat(trial.step.end().time, error);
    return std::nullopt;
  }
}

void Pass::retreat(double end, const RunError &cause)
{
  remeshing.redone_error.reset();
  control.retreat(course.state.time, end, cause.what());
}

void Pass::accept(const TimeStep &step, Course next)
{
  Model &model = study.model();
  next.accept(model);
  if (study.hardening)
    study.hardening->advance(model, course, step, next);
  if (model.field)
    model.field->accept();
  course = std::move(next);
  ++study.effort.steps;
}

Thermometer::Readings Pass::read(const HeatState &state) const
{
  const HeatModel &heat = *study.model().heat;
  return heat.thermometer.read(heat.solved, state.temperature);
}

/// Returns the errors at the end of the accepted step, and hands them to the peaks.
TemperatureErrors Pass::judge(const PeakTracker::Step &step)
{
  const HeatModel &heat = *study.model().heat;
  const TemperatureEstimate &estimate = *study.temperature;
  const std::vector<EstimatedReading> all =
      estimate.with_time_errors(heat.thermometer.effects(heat.solved, course.time_error, estimate.readings));
  peaks.advance(step, all, std::max(heat.solved.ceiling(), heat.richer.ceiling()));
  TemperatureErrors errors{course.state.time};
  for (const EstimatedReading &one : all)
    errors = {errors.time, std::max(errors.of_mesh, one.of_mesh), std::max(errors.of_steps, one.of_steps),
              std::max(errors.whole, one.error())};
  return errors;
}

std::optional<Pass::Miss> Pass::miss(const TemperatureErrors &errors) const
{
  const double tolerance = study.targets.temperature;
  if (errors.whole > tolerance)
    return Miss{errors, {}};
  if (const TemperatureErrors of_peaks = peaks.errors(); of_peaks.whole > tolerance)
    return Miss{of_peaks, peaks.periods_of_misses(tolerance)};
  return std::nullopt;
}

void Pass::record(const TemperatureErrors &errors, bool is_reported, bool is_last)
{
  const Moment moment{course.state.time, course.state.temperature, errors.whole, course.balance, course.energies};
  chronicle.record(study, moment, is_reported, is_last);
}

/// These come after the last checkpoint, since they do not hold for a run that goes on from it.
void Pass::remark_on_end()
{
  overshoot.report(problem, recorder);
  if (course.state.has_hot_austenite)
    recorder.warn(
        describe(problem.time.origin,
                 "the run ends with hot austenite, so hardness and case depth are those that a full quench would give",
                 "For those of this process, End once the part has cooled"));
  if (met_condition)
    recorder.note("The run ends at " + rounded(course.state.time, 6) + " s, since " + *met_condition + ".");
  else if (!problem.time.stop_when.empty())
    recorder.warn(describe(problem.time.stop_when[0].origin, "no condition came true before the End",
                           "End later, or drive harder"));
}

void Pass::keep(Archive &archive)
{
  archive.keep_values(pass_part, control, finish_line, met_condition, remeshing);
  if (archive.restores() && !archive.has(peaks_part))
    return;
  archive.keep_values(peaks_part, peaks, overshoot);
}

/// Between two tries of a step, the course is as good to go on from as between two steps.
void Pass::offer_checkpoint()
{
  recorder.offer_checkpoint(is_over(),
                            [this](Archive &archive)
                            {
                              study.save(archive);
                              if (course.state.time == 0)
                                return;
                              course.keep(study, archive);
                              keep(archive);
                            });
}
} // namespace eddyheat

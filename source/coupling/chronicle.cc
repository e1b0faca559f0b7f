#include <eddyheat/coupling/chronicle.h>

#include <eddyheat/base/format.h>
#include <eddyheat/base/stopwatch.h>
#include <eddyheat/coupling/sampling.h>
#include <eddyheat/input/limits.h>

namespace eddyheat
{
namespace
{
double snapshot_interval(const Case &problem)
{
  return problem.time.end / std::max(problem.output.snapshots, 1);
}
} // namespace

Chronicle::Chronicle(Recorder &recorder, const Case &problem, double time) : recorder(recorder)
{
  if (time > 0)
    plan_snapshot(problem, time);
}

void Chronicle::plan_snapshot(const Case &problem, double time)
{
  const double interval = snapshot_interval(problem);
  next_snapshot = (std::floor(relative(time, interval) + 1e-6) + 1 - 1e-6) * interval;
}

void Chronicle::record(Study &study, const Moment &moment, bool is_reported, bool is_last)
{
  const Stopwatch stopwatch(Activity::output);
  const Case &problem = study.problem;
  WorstErrors &worst = study.worst;
  if (moment.time == 0)
    worst = {};
  worst.field = std::max(worst.field, study.field_error());
  worst.stray = std::max(worst.stray, study.field ? study.field->stray : 0);
  worst.hottest = std::max(worst.hottest, largest(moment.temperature));
  recorder.step(moment.time, figures(study, moment));
  if (!study.iterations.empty())
    recorder.iterations(study.iterations);
  study.watch.look(study.model(), moment.temperature, moment.time, recorder);
  // A part is hottest as its drive goes off. Of a train of pulses only some are shown.
  const bool goes_off = problem.heat && problem.electromagnetics && moment.time >= next_switch_off && moment.time > 0 &&
                        study.generator.after(moment.time).is_off() && !study.generator.before(moment.time).is_off();
  if (goes_off)
    next_switch_off = moment.time + snapshot_interval(problem);
  if (is_reported || goes_off || moment.time >= next_snapshot)
  {
    const Sampler sampler(study, moment.temperature, moment.time);
    recorder.snapshot(moment.time, sampler.snapshot());
    for (std::size_t line = 0; is_last && line < problem.lines.size(); ++line)
      recorder.line(static_cast<int>(line), sampler.along(problem.lines[line]));
    if (is_reported && study.hardening && (moment.time > 0 || is_last))
      recorder.traverses(study.hardening->traverses());
    plan_snapshot(problem, moment.time);
  }
  if (study.field_error() > study.targets.field)
    study.miss_field_tolerance(moment.time, recorder);
  if (study.field && study.field->stray > problem.mesh.stray_tolerance)
    study.miss_stray_tolerance(moment.time, recorder);
  if (!is_last && study.effort.steps >= limits::steps)
    throw RunError(describe(problem.time.origin,
                            "at " + rounded(moment.time, 6) + " s the run has taken " + std::to_string(limits::steps) +
                                " steps, which is the limit",
                            "Loosen Heat/Tolerance, or give a drive's mean in place of its fast changes"));
}
} // namespace eddyheat

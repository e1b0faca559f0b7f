#include <eddyheat/coupling/chronicle.h>

#include <eddyheat/base/stopwatch.h>
#include <eddyheat/coupling/sampling.h>

namespace eddyheat
{
void Chronicle::record(Study &study, const Moment &moment, bool is_checked, bool is_last)
{
  const Stopwatch stopwatch(Activity::output);
  const Case &problem = study.problem;
  recorder.step(moment.time, figures(study, moment));
  if (!study.iterations.empty())
    recorder.iterations(study.iterations);
  study.watch.look(study.model(), moment.temperature, moment.time, recorder);
  if (is_checked || moment.time >= next_snapshot)
  {
    const Sampler sampler(study, moment.temperature, moment.time);
    recorder.snapshot(moment.time, sampler.snapshot());
    for (std::size_t line = 0; is_last && line < problem.lines.size(); ++line)
      recorder.line(static_cast<int>(line), sampler.along(problem.lines[line]));
    if (is_checked && study.hardening)
      recorder.traverses(study.hardening->traverses());
    const double interval = problem.time.end / std::max(problem.output.snapshots, 1);
    next_snapshot = (std::floor(relative(moment.time, interval) + 1e-6) + 1 - 1e-6) * interval;
  }
  if (is_last && moment.has_hot_austenite)
    recorder.warn(
        describe(problem.time.origin,
                 "the run ends with hot austenite, so hardness and case depth are those that a full quench would give",
                 "For those of this process, End once the part has cooled"));
  if (study.field_error() > study.targets.field)
    study.miss_field_tolerance(moment.time, recorder);
  if (study.field && study.field->stray > problem.mesh.stray_tolerance)
    study.miss_stray_tolerance(moment.time, recorder);
}
} // namespace eddyheat

#include <eddyheat/coupling/field_transient.h>

#include <eddyheat/base/archive.h>
#include <eddyheat/coupling/chronicle.h>
#include <eddyheat/coupling/marking.h>
#include <eddyheat/coupling/stationary.h>
#include <eddyheat/coupling/step_control.h>

#include <utility>

namespace eddyheat
{
namespace
{
/// Goes to `end`, again on finer meshes if the field there asks for them.
void step_to(double start, double end, Study &study, Recorder &recorder)
{
  for (Headway headway;;)
  {
    study.follow({}, end, study.generator.before(end));
    if (!study.model().is_on())
      study.field.reset();
    if (!study.model().is_on() || (study.field && study.field->age(study.model()) < 0.05))
      break;
    study.estimate_field();
    recorder.cycle(study.cycle(end));
    const double excess = study.field_excess();
    CellPolynomials nothing;
    if (excess <= 1 || !headway.continues(excess, 4) || !study.refine({excess}, nothing))
      break;
    study.follow({}, start, study.generator.before(start));
  }
  study.model().field->accept();
  ++study.effort.steps;
}

constexpr const char *time_part = "time of the field";

/// Returns the time from which the run goes on.
double set_out(Study &study, Recorder &recorder, Archive *checkpoint)
{
  double time = 0;
  if (checkpoint != nullptr && checkpoint->has(time_part))
  {
    checkpoint->keep_values(time_part, time);
    study.keep_past(*checkpoint, time);
    study.follow({}, time, study.generator.before(time));
    return time;
  }
  study.effort.steps = 0;
  settle_field(study, recorder);
  study.set_out({});
  return time;
}

/// False if the run is to start again.
bool run_pass(Study &study, Recorder &recorder, Archive *checkpoint)
{
  const double end = study.problem.time.end;
  Moment moment;
  moment.time = set_out(study, recorder, checkpoint);
  const StepControl control(study.problem, HUGE_VAL);
  Chronicle chronicle(recorder, study.problem, moment.time);
  if (moment.time == 0)
    chronicle.record(study, moment, true, false);
  while (moment.time < end)
  {
    const double start = std::exchange(moment.time, control.next(moment.time));
    step_to(start, moment.time, study, recorder);
    if (study.tightens_field_steps(moment.time, recorder))
      return false;
    chronicle.record(study, moment, control.is_reported(moment.time), moment.time == end);
    recorder.offer_checkpoint(moment.time == end,
                              [&](Archive &archive)
                              {
                                study.save(archive);
                                archive.keep_values(time_part, moment.time);
                                study.keep_past(archive, moment.time);
                              });
  }
  return true;
}

/// The largest relative change of a power or a current.
double change_between(const FieldSolution &before, const FieldSolution &after)
{
  const std::vector<double> scales = power_scales(after.powers);
  double most = 0;
  for (std::size_t region = 0; region < scales.size(); ++region)
    most = std::max(most, relative(std::abs(after.powers[region] - before.powers[region]), scales[region]));
  for (std::size_t c = 0; c < after.totals.size(); ++c)
    most =
        std::max(most, relative(std::abs(after.totals[c].current - before.totals[c].current), after.totals[c].current));
  return most;
}
} // namespace

void run_field_transient(Study &study, Recorder &recorder, Archive *checkpoint)
{
  while (!run_pass(study, recorder, checkpoint))
    checkpoint = nullptr;
}

void run_until_periodic(Study &study, Recorder &recorder)
{
  constexpr int most_periods = 256;
  study.effort.steps = 0;
  settle_field(study, recorder);
  study.set_out({});
  Field &field = *study.model().field;
  const Demand demand = study.generator.strongest();
  const double period = study.problem.electromagnetics->common_periods / demand.frequencies[0];
  // Each comparison spans the second half of the time so far, so that a slow decay shows.
  for (int periods = 1; periods <= most_periods; periods *= 2)
  {
    study.offer_checkpoint(recorder);
    const FieldSolution before = field.solution();
    study.follow({}, periods * period, demand);
    field.accept();
    ++study.effort.steps;
    if (periods > 2 && change_between(before, field.solution()) < study.targets.field / 4)
    {
      recorder.note("The field is periodic after " + std::to_string(periods) + " periods.");
      return Chronicle(recorder).record(study, {}, true, true);
    }
  }
  Chronicle(recorder).record(study, {}, true, true);
  throw RunError(describe(study.problem.electromagnetics->origin,
                          "the field is not periodic after " + std::to_string(most_periods) + " periods",
                          "Give a Time section with an End"));
}
} // namespace eddyheat

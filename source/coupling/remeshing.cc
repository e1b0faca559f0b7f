#include <eddyheat/coupling/remeshing.h>

#include <eddyheat/base/tape.h>

namespace eddyheat
{
namespace
{
/// The target of a heated region's power is what the temperatures could bear for the whole run. An error that comes and
/// goes with a front may exceed it by this factor, since the temperatures' estimate watches over its sum.
constexpr double passing_leeway = 3;
} // namespace

Remeshing::Remeshing(Study &study, Course &course, Recorder &recorder)
    : study(study), problem(study.problem), course(course), recorder(recorder),
      may_coarsen(study.starts == 1 || !problem.motions.empty())
{
}

bool Remeshing::resolves_skins(const Trial &trial)
{
  const HeatState &end = trial.step.end();
  const std::vector<int> outworn = study.outworn_skins(end.temperature, end.time, recorder);
  if (outworn.empty())
    return false;
  const CellPolynomials carried = course.polynomials(study.model());
  study.resolve_skins(outworn);
  move_course(carried);
  redone_error.reset();
  return true;
}

Course Remeshing::estimate(const Trial &trial, double next_check)
{
  Model &model = study.model();
  // The field's error changes slowly with the materials, so it is estimated again only when they have moved. Far from
  // a check only its sum over time counts, for which every few steps are enough, unless the drives have jumped or a
  // coil has left the cells that were made for it.
  const double end = trial.step.end().time;
  const bool is_due = has_jumped || next_check - end < 1.5 * (end - course.state.time) ||
                      study.effort.steps >= last_estimate + 3 ||
                      (!problem.motions.empty() && model.is_on() && study.field && study.field->age(model) > 0.3);
  has_new_field_estimate =
      model.is_on() && (!study.field || (is_due && study.field->age(model) > (next_check == end ? 0.02 : 0.05)));
  if (has_new_field_estimate)
    last_estimate = study.effort.steps;
  if (has_new_field_estimate || !model.is_on())
    study.estimate_field();

  std::vector<Course::Input> richer_inputs = trial.inputs;
  if (study.field)
    for (Course::Input &input : richer_inputs)
      study.field->enrich(model, input.loss_density);
  Course next(study, course, trial.step, trial.local_error, richer_inputs);
  study.temperature.emplace(model, next.state.temperature, next.richer.temperature, end, study.targets);
  return next;
}

/// The temperature's error over its target, as far as it calls for a finer mesh in the step to `end`.
double Remeshing::temperature_excess(double end, double next_check)
{
  const double now = study.temperature_excess(), to_check = next_check - end;
  if (to_check == 0)
    return now;
  // Long steps are no passing moment, and their rows of the history should be near the tolerance too.
  if (now > 2 && end - course.state.time > to_check / 10)
    return now;
  // After a sudden change the error is large and gone soon: only what lasts counts. If refinement was found not to
  // help against that, it is tried again once that has grown.
  const double lasting = now > 0.7 ? study.temperature->lasting(study.model(), to_check) / study.targets.space : 0;
  if (lasting < std::max(0.7, inherited_excess + 0.2))
  {
    inherited_excess = std::min(inherited_excess, lasting);
    return 0;
  }
  inherited_excess = lasting;
  return lasting / 0.7;
}

bool Remeshing::refine(const Trial &trial, double next_check)
{
  const double end = trial.step.end().time;
  const bool is_first_try = !redone_error;
  const double of_field = has_new_field_estimate ? study.field_excess(passing_leeway) : 0;
  const double of_temperature = std::max(temperature_excess(end, next_check), study.transformation_excess());
  const bool field_gains = of_field > 1 && field_headway.continues(of_field, 4);
  // An error from earlier steps stays, however fine the mesh of this one is.
  const bool temperature_gains =
      of_temperature > 1 && ++temperature_refinements <= 6 && temperature_headway.continues(of_temperature, 2);
  if (has_new_field_estimate || !is_first_try || next_check == end || temperature_gains)
    recorder.cycle(study.cycle(end));
  if (field_gains || temperature_gains)
  {
    CellPolynomials carried = course.polynomials(study.model());
    NodalFunction(study.model().heat->solved.space(), trial.local_error).append_to(carried);
    const Study::Wish wish{std::max(of_field, of_temperature), next_check, may_coarsen && is_first_try, !field_gains};
    if (study.refine(wish, carried))
    {
      inherited_excess = 0;
      move_course(carried);
      redone_error = from_polynomials(study.model().heat->solved.space(), carried, Course::n_polynomials);
      return true;
    }
  }
  field_headway = temperature_headway = {};
  temperature_refinements = 0;
  redone_error.reset();
  return false;
}

void Remeshing::coarsen(double last_step, double next_check)
{
  const double time = course.state.time;
  // In 3D the search and the new mesh cost about three steps, and a step gains about a third.
  if (problem.dimension == Dimension::three_d && problem.time.end - time < 10 * last_step)
    return;
  // While the field is off, nothing speaks for the cells that it will need again.
  if (study.model().field && !(study.field && study.model().is_on()) && time <= study.generator.last_time_on())
    return;
  if (!study.model().is_on())
    study.field.reset();
  if (!may_coarsen || time > 0.9 * problem.time.end || study.effort.steps < last_change + 5 ||
      std::max({study.field_excess(passing_leeway), study.temperature_excess(), study.transformation_excess()}) > 0.6)
    return;
  last_change = study.effort.steps;
  CellPolynomials carried = course.polynomials(study.model());
  if (study.coarsen(next_check, carried))
    move_course(carried);
}

void Remeshing::move_course(const CellPolynomials &carried)
{
  last_change = study.effort.steps;
  course = course.state.time > 0 ? Course(study, course, carried) : Course(study);
}

void lay_out(Tape &tape, Remeshing &remeshing)
{
  tape(remeshing.inherited_excess, remeshing.last_change, remeshing.last_estimate);
}
} // namespace eddyheat

#include <eddyheat/coupling/course.h>

#include <eddyheat/base/stopwatch.h>
#include <eddyheat/fem/vector_archive.h>

namespace eddyheat
{
Course::Course(Study &study) : demand(study.generator.after(0)), energies(study.problem.coils.size())
{
  Model &model = study.model();
  study.set_out(model.heat->solved.initial_temperature());
  state = model.heat->solved.start(model.loss_density());
  slope = time_error = RealVector(state.temperature.size());
  richer = model.heat->richer.start(model.loss_density());
  source_powers = input_of(model).source_powers;
  if (study.hardening)
    study.hardening->start(model, *this);
}

Course::Course(Study &study, Archive &checkpoint)
{
  keep(study, checkpoint);
  accept(study.model());
  study.follow(state.temperature, state.time, demand);
}

void Course::keep(Study &study, Archive &archive)
{
  archive.keep("course",
               [&](Tape &tape)
               {
                 for (HeatState *of : {&state, &richer})
                   tape(of->time, of->power_in, of->power_lost, of->power_stirred, of->has_fronts,
                        of->has_hot_austenite, of->is_before_jump);
                 tape(demand, inverse_step, source_powers, energies);
                 tape(balance.put_in, balance.lost, balance.stored, balance.stirred);
               });
  const Model &model = study.model();
  keep_vectors(archive, "heat", model.mesh, model.heat->solved.space(),
               {&state.temperature, &state.enthalpy, &state.rate, &slope, &time_error});
  keep_vectors(archive, "richer heat", model.mesh, model.heat->richer.space(),
               {&richer.temperature, &richer.enthalpy, &richer.rate});
  study.keep_past(archive, state.time);
}

Course::Input Course::input_of(const Model &model)
{
  return {model.loss_density(), model.field ? model.field->solution().delivered : std::vector<double>()};
}

bool Course::follow_jump(Study &study)
{
  const Demand next = study.generator.after(state.time);
  if (next == demand)
    return false;
  demand = next;
  Model &model = study.model();
  const PointValues earlier = model.loss_density();
  study.follow(state.temperature, state.time, demand);
  const PointValues jump = difference(model.loss_density(), earlier);
  for (const auto &[of, heat] : {std::pair(&state, &model.heat->solved), std::pair(&richer, &model.heat->richer)})
  {
    const RealVector more = heat->tested(jump);
    add(of->rate, 1.0, heat->without_fixed(more));
    of->power_in += total(more);
    of->power_lost += total(more) - total(heat->without_fixed(more));
  }
  source_powers = input_of(model).source_powers;
  return true;
}

void Course::set_ceilings(Model &model) const
{
  HeatModel &heat = *model.heat;
  for (const auto &[of, equation] : {std::pair(&state, &heat.solved), std::pair(&richer, &heat.richer)})
    if (!model.is_on() && std::isinf(equation->ceiling()))
    {
      const std::vector<double> maxima = heat.thermometer.read(*equation, of->temperature).maxima;
      equation->set_ceiling(*std::max_element(maxima.begin(), maxima.end()));
    }
}

CellPolynomials Course::polynomials(const Model &model) const
{
  const HeatModel &heat = *model.heat;
  CellPolynomials carried{highest_degree(model.problem) + 1, std::vector<std::vector<double>>(model.mesh.n_cells())};
  for (const RealVector *function : {&state.temperature, &slope, &time_error})
    NodalFunction(heat.solved.space(), *function).append_to(carried);
  NodalFunction(heat.richer.space(), richer.temperature).append_to(carried);
  for (const PointValues &density :
       {heat.solved.enthalpy_densities(state.temperature), heat.richer.enthalpy_densities(richer.temperature)})
    append_point_values(model.points, heat.solved.space().cells(), density, carried);
  return carried;
}

Course::Course(Study &study, const Course &before, const CellPolynomials &carried)
    : demand(before.demand), inverse_step(before.inverse_step), balance(before.balance), energies(before.energies)
{
  Model &model = study.model();
  HeatModel &heat = *model.heat;
  const double time = before.state.time;
  RealVector temperature = from_polynomials(heat.solved.space(), carried, 0);
  slope = from_polynomials(heat.solved.space(), carried, 1);
  time_error = from_polynomials(heat.solved.space(), carried, 2);
  study.follow(temperature, time, demand);
  source_powers = input_of(model).source_powers;
  const auto refit = [&](HeatEquation &equation, RealVector guess, int set, const HeatState &earlier)
  {
    // A lumped heat density is a staircase, which no polynomial carries.
    RealVector fitted = model.problem.lumps(equation.space().element().degree)
                            ? std::move(guess)
                            : equation.fitted_to(point_values(model.points, equation.space().cells(), carried, set),
                                                 {time, inverse_step, {}}, model.loss_density(), std::move(guess),
                                                 study.targets.newton(inverse_step));
    return equation.with_enthalpy(std::move(fitted), time, model.loss_density(), total(earlier.enthalpy));
  };
  state = refit(heat.solved, std::move(temperature), 4, before.state);
  richer = refit(heat.richer, from_polynomials(heat.richer.space(), carried, 3), 5, before.richer);
  balance.stored += total(state.enthalpy) - total(before.state.enthalpy);
  accept(model);
}

void Course::accept(Model &model) const
{
  model.heat->solved.accept(state);
  model.heat->richer.accept(richer);
}

Course::Course(Study &study, const Course &before, const TimeStep &step, const RealVector &local_error,
               const std::vector<Input> &inputs)
    : demand(study.generator.before(step.end().time)), state(step.end()), slope(step.end_slope()),
      time_error(step.carry(study.model().heat->solved, before.time_error)), inverse_step(step.inverse_step()),
      balance(before.balance), source_powers(inputs.back().source_powers), energies(before.energies)
{
  const Stopwatch stopwatch(Activity::estimate);
  add(time_error, 1.0, local_error);
  balance.put_in += step.energy(&HeatState::power_in);
  balance.lost += step.energy(&HeatState::power_lost);
  balance.stirred += step.energy(&HeatState::power_stirred);
  balance.stored += total(state.enthalpy) - total(before.state.enthalpy);

  for (std::size_t c = 0; c < energies.size(); ++c)
  {
    std::vector<double> powers{before.source_powers[c]};
    for (const Input &input : inputs)
      powers.push_back(input.source_powers[c]);
    energies[c] += step.energy(powers);
  }

  HeatModel &heat = *study.model().heat;
  const auto solve = [&](int number, const Stage &stage, const RealVector &)
  {
    RealVector guess = heat.embedding(difference(step.stage(number).temperature, before.state.temperature));
    add(guess, 1.0, before.richer.temperature);
    return heat.richer.solve(stage, inputs[number].loss_density, std::move(guess),
                             {study.targets.newton(stage.inverse_step), HUGE_VAL});
  };
  richer = TimeStep(study.problem.time.scheme, before.richer, RealVector(before.richer.temperature.size()), state.time,
                    solve)
               .end();
}
} // namespace eddyheat

#include <eddyheat/coupling/course.h>

namespace eddyheat
{
Course::Course(Model &model)
    : state(model.heat->solved.start(model.loss_density())), slope(state.temperature.size()), time_error(slope),
      richer(model.heat->richer.start(model.loss_density()))
{
}

CellPolynomials Course::polynomials(const Model &model) const
{
  const HeatModel &heat = *model.heat;
  CellPolynomials carried{heat.richer.space().element().degree, std::vector<std::vector<double>>(model.mesh.n_cells())};
  for (const RealVector *function : {&state.temperature, &slope, &time_error})
    NodalFunction(heat.solved.space(), *function).append_to(carried);
  NodalFunction(heat.richer.space(), richer.temperature).append_to(carried);
  return carried;
}

Course::Course(Study &study, const Course &before, const CellPolynomials &carried) : balance(before.balance)
{
  Model &model = study.model();
  HeatModel &heat = *model.heat;
  const double time = before.state.time;
  RealVector temperature = from_polynomials(heat.solved.space(), carried, 0);
  slope = from_polynomials(heat.solved.space(), carried, 1);
  time_error = from_polynomials(heat.solved.space(), carried, 2);
  study.effort.field_solves += model.follow(temperature, time, 0) ? 1 : 0;
  state = heat.solved.with_enthalpy(std::move(temperature), time, model.loss_density(), total(before.state.enthalpy));
  richer = heat.richer.with_enthalpy(from_polynomials(heat.richer.space(), carried, 3), time, model.loss_density(),
                                     total(before.richer.enthalpy));
  balance.stored += total(state.enthalpy) - total(before.state.enthalpy);
}

Course::Course(Model &model, const Course &before, const TimeStep &step, const RealVector &local_error,
               const std::vector<PointValues> &richer_loss_densities, const Targets &targets)
    : state(step.end()), slope(step.end_slope()), time_error(step.carry(model.heat->solved, before.time_error)),
      balance(before.balance)
{
  add(time_error, 1.0, local_error);
  balance.put_in += step.energy(&HeatState::power_in);
  balance.lost += step.energy(&HeatState::power_lost);
  balance.stirred += step.energy(&HeatState::power_stirred);
  balance.stored += total(state.enthalpy) - total(before.state.enthalpy);

  HeatModel &heat = *model.heat;
  const auto solve = [&](int number, const Stage &stage, const RealVector &)
  {
    RealVector guess = heat.embedding(difference(step.stage(number).temperature, before.state.temperature));
    add(guess, 1.0, before.richer.temperature);
    return heat.richer.solve(stage, richer_loss_densities[number], std::move(guess),
                             {targets.newton(stage.inverse_step), HUGE_VAL});
  };
  richer = TimeStep(model.problem.time.scheme, before.richer, RealVector(before.richer.temperature.size()), state.time,
                    solve)
               .end();
}
} // namespace eddyheat

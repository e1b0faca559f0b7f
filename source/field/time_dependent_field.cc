#include <eddyheat/field/time_dependent_field.h>

namespace eddyheat
{
namespace
{
Phasors &finite_elements_of(SteadyField &steady)
{
  return dynamic_cast<Phasors &>(steady.steady_solver());
}

March start_from(SteadyField &steady, const ThermalState &thermal, const Demand &demand)
{
  steady.follow(thermal, 0, steady.last_on.value_or(demand), 0, 0);
  const FieldSolution strongest = steady.solution();
  steady.follow(thermal, 0, demand, 0, 0);
  const Phasors &phasors = finite_elements_of(steady);
  return {phasors.discretisation(),
          phasors.tones(),
          steady.is_off() ? nullptr : &phasors,
          strongest,
          steady.solution().ports,
          Leg{thermal, thermal, 0, demand, steady.accuracy_needed()}};
}
} // namespace

TimeDependentField::TimeDependentField(SteadyField &steady, const ThermalState &thermal, const Demand &demand)
    : steady(steady), march(start_from(steady, thermal, demand)), present(with_omitted_harmonics())
{
}

TimeDependentField::TimeDependentField(SteadyField &steady, March::Position position, CellPolynomials &carried)
    : steady(steady),
      march(finite_elements_of(steady).discretisation(), steady.solver().tones(), std::move(position), carried),
      present(with_omitted_harmonics())
{
}

FieldSolution TimeDependentField::with_omitted_harmonics()
{
  FieldSolution solution = march.position().fine.solution;
  if (!march.phasors().discretisation().problem.is_in_time_domain())
    march.phasors().circuit().rms_factors = steady.spectrum.add_rest(march.phasors().tones(), solution);
  return solution;
}

int TimeDependentField::follow(const ThermalState &thermal, double time, const Demand &demand, double allowed_drift,
                               double /*roughness*/)
{
  if (march.is_at(time) && march.position().demand == demand && drift(thermal, time) <= allowed_drift)
    return 0;
  work = {};
  march.strictness = steady.strictness;
  const int n_steps = march.advance(thermal, time, demand, steady.accuracy_needed(), work);
  present = with_omitted_harmonics();
  return n_steps;
}

double TimeDependentField::drift(const ThermalState &thermal, double time) const
{
  return is_off() ? 0 : march.phasors().drift(thermal, time, present.loss_density);
}

FieldSolver &TimeDependentField::steady_solver()
{
  steady.follow(march.position().thermal, march.position().fine.time, *steady.last_on, 0, 0);
  return steady.steady_solver();
}

FieldError TimeDependentField::estimate_error()
{
  steady_solver();
  FieldError error = steady.estimate_error();
  const auto whole = [&](const FieldSolution &of)
  { return whole_power(march.phasors().discretisation().points, of.loss_density); };
  error.loss_density = scaled(relative(whole(present), whole(steady.solution())), std::move(error.loss_density));
  return error;
}
} // namespace eddyheat

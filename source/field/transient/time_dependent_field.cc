#include <eddyheat/field/transient/time_dependent_field.h>

namespace eddyheat
{
namespace
{
FemFieldSolver &finite_elements_of(SteadyField &steady)
{
  return dynamic_cast<FemFieldSolver &>(steady.steady_solver());
}

FieldTimeIntegrator start_from(SteadyField &steady, const ThermalState &thermal, const Excitation &excitation)
{
  steady.update(thermal, 0, steady.last_on.value_or(excitation), {});
  const FieldSolution strongest = steady.solution();
  steady.update(thermal, 0, excitation, {});
  const FemFieldSolver &phasors = finite_elements_of(steady);
  return {phasors.discretisation(),
          phasors.tones(),
          steady.is_off() ? nullptr : &phasors,
          strongest,
          steady.solution().ports,
          TimeInterval{thermal, thermal, 0, excitation, steady.accuracy_needed()}};
}
} // namespace

TimeDependentField::TimeDependentField(SteadyField &steady, const ThermalState &thermal, const Excitation &excitation)
    : steady(steady), integrator(start_from(steady, thermal, excitation)), present(with_omitted_harmonics())
{
}

TimeDependentField::TimeDependentField(SteadyField &steady, FieldTimeIntegrator::Position position,
                                       CellPolynomials &carried)
    : steady(steady),
      integrator(finite_elements_of(steady).discretisation(), steady.solver().tones(), std::move(position), carried),
      present(with_omitted_harmonics())
{
}

FieldSolution TimeDependentField::with_omitted_harmonics()
{
  FieldSolution solution = integrator.position().fine.solution;
  integrator.phasors().circuit().rms_factors = steady.spectrum.add_rest(integrator.phasors().tones(), solution);
  return solution;
}

int TimeDependentField::update(const ThermalState &thermal, double time, const Excitation &excitation,
                               const FieldAccuracy &accuracy)
{
  if (integrator.is_at(time) && integrator.position().excitation == excitation &&
      drift(thermal, time) <= accuracy.allowed_drift)
    return 0;
  work = {};
  integrator.strictness = steady.strictness;
  const int n_steps = integrator.advance(thermal, time, excitation, steady.accuracy_needed(), work);
  present = with_omitted_harmonics();
  return n_steps;
}

double TimeDependentField::drift(const ThermalState &thermal, double time) const
{
  return is_off() ? 0 : integrator.phasors().drift(thermal, time, present.loss_density);
}

FieldSolver &TimeDependentField::steady_solver()
{
  steady.update(integrator.position().thermal, integrator.position().fine.time, *steady.last_on, {});
  return steady.steady_solver();
}

FieldError TimeDependentField::estimate_error()
{
  steady_solver();
  FieldError error = steady.estimate_error();
  const auto whole = [&](const FieldSolution &of)
  { return whole_power(integrator.phasors().discretisation().points, of.loss_density); };
  error.loss_density = scaled(relative(whole(present), whole(steady.solution())), std::move(error.loss_density));
  return error;
}
} // namespace eddyheat

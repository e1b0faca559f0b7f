#include <eddyheat/coupling/time/field_stepper.h>

#include <eddyheat/coupling/adaptivity/transient_adaptivity.h>

namespace eddyheat
{
FieldStepper::FieldStepper(AdaptiveDiscretisation &discretisation, FieldPhysics &field, const Generator &generator,
                           MeshAdaptivity &adaptivity)
    : discretisation(discretisation), field(field), generator(generator), adaptivity(adaptivity),
      control(discretisation.problem(), HUGE_VAL)
{
}

OutputState FieldStepper::output() const
{
  return {now, {}, 0, {}, {}, now == 0 || control.is_reported(now), is_over()};
}

bool FieldStepper::attempt_step()
{
  const double end = control.next(now);
  const auto solve = [&](bool is_new_mesh)
  {
    if (is_new_mesh)
      field.update({}, now, generator.before(now));
    field.solve(end, control.is_checked(end));
    return RealVector();
  };
  StagnationCheck stagnation;
  const auto estimate = [&]() -> std::optional<RefinementRequest>
  {
    const DiscreteProblem &discrete = discretisation.discrete();
    if (discrete.is_on() && field.estimate && field.estimate->age(discrete) < TransientAdaptivity::greatest_age)
      return std::nullopt;
    field.estimate_error();
    if (field.estimate)
      adaptivity.record_cycle(end);
    return request_if_gaining(field.excess(), stagnation,
                              TransientAdaptivity::field_patience(field.error() > discrete.problem.mesh.tolerance));
  };
  at_time(end, [&] { adaptivity.solve_adaptively(end, solve, estimate); });
  return true;
}

void FieldStepper::serialize(Archive &archive)
{
  archive.serialize_values(field_block, now);
  if (archive.restores())
    field.update({}, now, generator.before(now));
}
} // namespace eddyheat

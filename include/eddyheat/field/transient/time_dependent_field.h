#pragma once

#include <eddyheat/field/steady_field.h>
#include <eddyheat/field/transient/field_time_integrator.h>

namespace eddyheat
{
/// A field with a transient of its own: the envelope of its phasors, or the field itself in the time domain. It keeps
/// the steady field for its frequencies and its error estimate. It needs finite elements.
class TimeDependentField : public FieldEvolution
{
public:
  /// From the steady field under this demand, at the time 0.
  TimeDependentField(SteadyField &steady, const ThermalState &thermal, const Excitation &excitation);

  /// From the accepted state on the mesh before, whose fields append_to() has put into `carried`.
  TimeDependentField(SteadyField &steady, FieldTimeIntegrator::Position position, CellPolynomials &carried);
  FieldTimeIntegrator::Position append_to(CellPolynomials &carried) const { return integrator.append_to(carried); }

  int update(const ThermalState &thermal, double time, const Excitation &excitation,
             const FieldAccuracy &accuracy) override;
  void accept() override { integrator.accept(); }
  double drift(const ThermalState &thermal, double time) const override;
  bool is_off() const override { return !integrator.position().is_active; }
  const FieldSolution &solution() const override { return present; }
  double first_frequency() const override { return integrator.position().excitation.frequencies[0]; }
  const LinearSolveCounts &last_work() const override { return work; }
  const FieldSolver &solver() const override { return integrator.phasors(); }
  FieldSolver &steady_solver() override;
  FieldError estimate_error() override;

private:
  FieldSolution with_omitted_harmonics();

  SteadyField &steady;
  FieldTimeIntegrator integrator;
  FieldSolution present;
  LinearSolveCounts work;
};
} // namespace eddyheat

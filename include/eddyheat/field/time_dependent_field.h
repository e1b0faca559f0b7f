#pragma once

#include <eddyheat/field/march.h>
#include <eddyheat/field/steady_field.h>

namespace eddyheat
{
/// A field with a transient of its own: the envelope of its phasors, or the field itself in the time domain. It keeps
/// the steady field for its frequencies and its error estimate. It needs finite elements.
class TimeDependentField : public FieldEvolution
{
public:
  /// From the steady field under this demand, at the time 0.
  TimeDependentField(SteadyField &steady, const ThermalState &thermal, const Demand &demand);

  /// From the accepted state on the mesh before, whose fields append_to() has put into `carried`.
  TimeDependentField(SteadyField &steady, March::Position position, CellPolynomials &carried);
  March::Position append_to(CellPolynomials &carried) const { return march.append_to(carried); }

  int follow(const ThermalState &thermal, double time, const Demand &demand, double allowed_drift,
             double roughness) override;
  void accept() override { march.accept(); }
  double drift(const ThermalState &thermal, double time) const override;
  bool is_off() const override { return !march.position().is_astir; }
  const FieldSolution &solution() const override { return present; }
  double first_frequency() const override { return march.position().demand.frequencies[0]; }
  const LinearWork &last_work() const override { return work; }
  const FieldSolver &solver() const override { return march.phasors(); }
  FieldSolver &steady_solver() override;
  FieldError estimate_error() override;

private:
  FieldSolution with_omitted_harmonics();

  SteadyField &steady;
  March march;
  FieldSolution present;
  LinearWork work;
};
} // namespace eddyheat

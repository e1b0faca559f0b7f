#pragma once

#include <eddyheat/coupling/time/step_control.h>
#include <eddyheat/coupling/time/time_loop.h>

namespace eddyheat
{
/// The steps of a field without heat. They are only the rows of the history: a time-dependent field takes its own
/// between them.
class FieldStepper : public TimeStepper
{
public:
  FieldStepper(AdaptiveDiscretisation &discretisation, FieldPhysics &field, const Generator &generator,
               MeshAdaptivity &adaptivity);

  OutputState output() const override;
  double time() const override { return now; }
  bool is_over() const override { return now >= discretisation.problem().time.end; }
  bool attempt_step() override;
  void accept_step() override { now = control.next(now); }
  void serialize(Archive &archive) override;

private:
  AdaptiveDiscretisation &discretisation;
  FieldPhysics &field;
  const Generator &generator;
  MeshAdaptivity &adaptivity;
  const StepControl control;
  double now = 0;
};
} // namespace eddyheat

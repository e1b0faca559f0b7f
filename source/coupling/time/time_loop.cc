#include <eddyheat/coupling/time/time_loop.h>

#include <eddyheat/input/limits.h>

namespace eddyheat
{

void TimeLoop::run(Archive *checkpoint)
{
  Restart restart = integrate(*(checkpoint != nullptr ? resume(*checkpoint) : start()));
  while (restart)
  {
    recorder.start_again(*restart, save_settings);
    restart = integrate(*start());
  }
}

/// The outer loop of Algorithm 1 of Kaufmann et al. (2014). Each stage of a step runs the inner one, CouplingIteration.
Restart TimeLoop::integrate(TimeStepper &stepper)
{
  while (!stepper.is_over())
  {
    require_steps_left(discretisation.problem(), statistics.steps, stepper.time());
    offer_checkpoint(stepper);
    if (!stepper.attempt_step())
      continue;
    for (Physics *one : discretisation.physics())
      one->accept();
    stepper.accept_step();
    ++statistics.steps;

    if (Restart restart = error_control.check_field_steps(stepper.time()))
      return restart;
    output.record(stepper.output());
    if (Restart restart = stepper.check_tolerances())
      return restart;
    if (!stepper.is_over())
      stepper.prepare_next_step();
  }
  offer_checkpoint(stepper);
  stepper.finish();
  return std::nullopt;
}

std::unique_ptr<TimeStepper> TimeLoop::start()
{
  statistics.steps = 0;
  prepare_start();
  for (Physics *one : discretisation.physics())
    one->initialize();
  std::unique_ptr<TimeStepper> stepper = make_stepper();
  output.record(stepper->output());
  stepper->check_tolerances();
  return stepper;
}

std::unique_ptr<TimeStepper> TimeLoop::resume(Archive &checkpoint)
{
  for (Physics *one : discretisation.physics())
    one->serialize(checkpoint);
  std::unique_ptr<TimeStepper> stepper = make_stepper();
  stepper->serialize(checkpoint);
  output.resume_at(stepper->time());
  return stepper;
}

/// Between two attempts at a step, the accepted state is as good to go on from as between two steps.
void TimeLoop::offer_checkpoint(TimeStepper &stepper)
{
  recorder.offer_checkpoint(stepper.is_over(),
                            [&](Archive &archive)
                            {
                              save_settings(archive);
                              if (stepper.time() == 0)
                                return;
                              for (Physics *one : discretisation.physics())
                                one->serialize(archive);
                              stepper.serialize(archive);
                            });
}

void require_steps_left(const Case &problem, int steps, double time)
{
  if (steps >= limits::steps)
    throw RunError(describe(problem.time.origin,
                            when(problem, time) + "the run has taken " + std::to_string(limits::steps) +
                                " steps, which is the limit",
                            "Loosen Heat/Tolerance, or give a drive's mean in place of its fast changes"));
}
} // namespace eddyheat

#pragma once

#include <eddyheat/case/case.h>

namespace eddyheat
{
/// Keeps a time step from passing over a part of the workpiece: in one step a coil that is near it moves by half its
/// length at most, and so does a spray. A part spins by a twelfth of a turn at most while the field is on. Further away
/// the steps grow with the distance.
class MotionStepLimit
{
public:
  explicit MotionStepLimit(const Case &problem);

  /// In s; infinite if nothing moves.
  double longest_step(double start) const;

private:
  struct MovingBody
  {
    int motion;
    Interval z;    ///< as drawn, widened by how far it acts
    double stride; ///< the way that one step may take, m
    double until;  ///< it acts no longer after that time
  };

  const Case &problem;
  std::vector<MovingBody> bodies;
  Interval workpiece{HUGE_VAL, -HUGE_VAL}; ///< all that rests, along z
};
} // namespace eddyheat

#pragma once

#include <eddyheat/field/solution.h>

namespace eddyheat
{
/// The largest relative change from one solution to another: of a region's loss density in the L1 norm, and of a port's
/// voltage and current. Collective.
double relative_change(const MaterialPoints &points, const FieldSolution &before, const FieldSolution &after);

/// Estimates what single Newton steps leave of a field's error, from the change that each makes and the rate at which
/// those changes have been seen to fall. That spares the further solve which would measure it.
class IterationError
{
public:
  /// Takes the relative_change() of one more step for that time, or 0 for a full solve. Returns the relative error that
  /// is expected in a power.
  double after(double time, double change);

  /// Takes the last iterate and the field that it has converged to.
  void calibrate(const FieldSolution &iterate, const FieldSolution &converged);

private:
  double contraction = 1;
  double measured_share = 0; ///< of a last change that was seen to be left in a power
  double present_time = -HUGE_VAL, last_change = 0;
  int n_steps = 0; ///< for that time
};
} // namespace eddyheat

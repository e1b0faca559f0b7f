#pragma once

#include <eddyheat/base/byte_archive.h>
#include <eddyheat/case/case.h>

#include <algorithm>

namespace eddyheat
{
/// A difference of two degrees is multiplied by this to give the estimate. On smooth solutions that difference is the
/// error itself; at the corner of a permeable body it is a little over half of it.
constexpr double safety_factor = 2;

/// The same for the time error, whose estimate grows exact as the steps shrink.
constexpr double time_safety_factor = 1.5;

/// How the user's two tolerances are shared out among the causes of error.
struct ErrorBudget
{
  /// Of the temperatures' tolerance: for mesh and field where the steps are chosen too, and for one step.
  static constexpr double share_of_space = 0.6, share_of_step = 0.25;

  explicit ErrorBudget(const Case &problem)
      : field(problem.mesh.tolerance), temperature(problem.heat ? problem.heat->tolerance : HUGE_VAL),
        space(problem.time.steady || problem.time.step ? temperature : share_of_space * temperature),
        step(share_of_step * temperature), duration(problem.time.end)
  {
  }

  /// The relative error of a heated region's power that leaves the temperatures well within `space`.
  double heated_power() const { return std::min(field, 0.6 * space / rise); }

  /// Takes how much the field heats the part, in K.
  void expect_rise(double kelvin) { rise = std::max(rise, kelvin); }

  /// Beyond so many kelvin, radiation holds the temperature whatever the power's error.
  static constexpr double highest_rise = 1000;

  /// How far the materials may move before the field is solved again.
  double drift() const { return 0.2 * heated_power(); }

  /// What Newton's method may leave in a stage, in K. It can add up, so a short stage gets a small share.
  double newton(double inverse_step) const
  {
    return std::min(space, 2 * step) / std::max(500.0, 20 * inverse_step * duration);
  }

  /// A last update of so many kelvin leaves far less than a step's error, whatever the properties do within it.
  double linear_range() const { return step; }

  /// What the iteration between field and heat may leave in a stage at any one place, in K.
  double coupling() const { return 0.15 * step; }

  /// How far a peak may lie above the ends of its time step, in K.
  double peak_slack() const { return 0.1 * temperature; }

  /// What Newton's method may leave in the energy balance.
  static constexpr double energy = 1e-5;

  double field;          ///< relative, for powers and impedances
  double temperature;    ///< K, for the readings
  double space;          ///< K: the share of mesh and field in that
  double step;           ///< K: the error of one time step anywhere
  double duration;       ///< s
  double strictness = 1; ///< see Field::set_strictness()
  double rise = 1e-3;    ///< K: how much the field heats the part, as far as is known
};

inline void serialize(ByteArchive &ar, ErrorBudget &budget)
{
  double duration = budget.duration;
  ar(budget.space, budget.step, budget.strictness, budget.rise, duration);
  // A later End lets the part rise further, and so asks more of the field.
  if (duration < budget.duration)
    budget.expect_rise(std::min(ErrorBudget::highest_rise, budget.duration / duration * budget.rise));
}
} // namespace eddyheat

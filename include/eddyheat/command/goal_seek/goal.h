#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/command/studies/sweep.h>
#include <eddyheat/output/studies/study_table.h>

namespace eddyheat::design
{
/// What --seek and --vary ask for. Values of the result are in the unit that its name ends in.
struct Goal
{
  std::string result;
  double value = 0;
  std::optional<double> time;   ///< s
  std::optional<double> within; ///< the user's own tolerance

  std::string entry;
  std::optional<Span> bracket;

  bool is_temperature() const;

  /// The run's own estimate of the result's error, if it has one.
  std::optional<double> error_in(const Figures &results) const;

  /// How near is near enough for a run with those results. `size` stands in for the value where that is zero.
  double tolerance(const Case &problem, const Figures &results, double size) const;

  /// Throws InputError unless the case has the region, coil or probe that the result's name begins with.
  void require_owner(const Case &problem) const;

  /// "billet.temperature_max_C = 900 at 8 s", with that number.
  std::string statement(double number) const;
};

/// From "RESULT=VALUE [at TIME] [within TOLERANCE]" and "Section/Entry[=FROM..TO]". Throws InputError.
Goal parse_goal(const std::string &typed_seek, const std::string &typed_vary);
} // namespace eddyheat::design

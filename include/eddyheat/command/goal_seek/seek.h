#pragma once

#include <eddyheat/command/goal_seek/goal.h>
#include <eddyheat/command/goal_seek/secant_search.h>

#include <filesystem>

namespace eddyheat::design
{
/// The goal seek on one variant of a case: what to run next, and what to tell the user in the end.
class GoalSeek
{
public:
  /// Throws InputError if the case, with `settings` on top, is refused or does not suit the goal.
  GoalSeek(const Goal &goal, const std::filesystem::path &file, const std::vector<std::string> &settings);

  /// The varied entry's value for the next trial, and all the settings of that.
  std::string next_value() const { return notation.write(search.next()); }
  std::vector<std::string> next_settings() const { return with(search.next()); }

  /// Takes what came of the next trial. Throws InputError if the run has no such result.
  void add(const Outcome &trial);

  bool is_over() const { return search.verdict() != SecantSearch::Verdict::searching; }

  struct Finding
  {
    std::size_t trial; ///< its position
    Magnitude value;
    std::optional<double> uncertainty; ///< in the value's notation
  };

  /// Once it is over, if the goal was met.
  std::optional<Finding> finding() const;

  /// Once it is over: what was found and how well, or why nothing was.
  std::string conclusion() const;

private:
  SecantSearch::Settings prepare(const std::filesystem::path &file);
  void end_at(double time);
  std::vector<std::string> with(double number) const;
  std::string why_not() const;

  Goal goal;
  std::vector<std::string> settings;
  Notation notation;
  Case problem;
  SecantSearch search;
  std::vector<std::optional<double>> errors; ///< of each trial's result
  std::string last_failure;
};
} // namespace eddyheat::design

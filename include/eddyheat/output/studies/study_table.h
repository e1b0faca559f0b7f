#pragma once

#include <optional>
#include <string>
#include <vector>

namespace eddyheat::design
{
/// Results under the names and in the units of summary.json, in its order.
using Figures = std::vector<std::pair<std::string, double>>;

std::optional<double> figure(const Figures &figures, const std::string &name);

/// "A_rms" for "inductor.current_A_rms". Empty if the name ends in no unit.
std::string unit_in_name(const std::string &name);

enum class Status
{
  waiting,
  running,
  done,
  found, ///< the trial that meets a seek's goal
  refused,
  failed,
  interrupted
};

std::string name_of(Status status);

/// What has become of a run, or of a variant.
struct Outcome
{
  Status status = Status::waiting;
  std::string message;
  std::vector<std::string> warnings;
  Figures results;    ///< only of one that reached its end
  std::string folder; ///< within the study's; empty if it has no files
  bool has_report = false;
};

/// The variants of a sweep, or the trials of a seek.
struct StudyTable
{
  /// An entry that differs between the rows.
  struct Entry
  {
    std::string name;
    std::vector<std::string> texts; ///< of each row
    std::vector<double> numbers;    ///< likewise, if all are numbers of one kind
    std::string unit;               ///< of those
  };

  struct Goal
  {
    std::string result;
    double value = 0;
  };

  std::string title, conclusion;
  std::vector<Entry> entries;
  std::vector<Outcome> rows;
  std::vector<std::string> leading; ///< the results that matter most, if the study has any such
  std::optional<Goal> goal;         ///< if the rows are trials, which vary the last entry

  /// Of all rows, in the order of their first mention.
  std::vector<std::string> result_names() const;

  /// The leading results, and then a few that an engineer looks at first and that differ between the rows.
  std::vector<std::string> chief_results() const;

  std::string csv() const;

  /// A self-contained page with the plot.
  std::string html() const;
};

/// "Current [A rms]"
std::string with_unit(const std::string &name, const std::string &unit);
} // namespace eddyheat::design

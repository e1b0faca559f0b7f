#pragma once

#include <eddyheat/command/arguments.h>
#include <eddyheat/command/goal_seek/seek.h>
#include <eddyheat/command/processes/child_process.h>

namespace eddyheat::design
{
/// One call of the program within a study.
struct Run
{
  std::string folder; ///< its name within the study's
  std::vector<std::string> settings;
  std::string trial_value; ///< of the entry that a seek varies

  std::string resolved; ///< the text of its resolved.prm
  std::vector<std::filesystem::path> input_files, geometry_files;
  std::string fingerprint; ///< of the geometry files when the run was planned
  bool resumes = false;    ///< from the checkpoint in its folder
  Outcome outcome;
};

/// A digest of the program's version and the files' present contents.
std::string fingerprint_of(const std::vector<std::filesystem::path> &files);

/// One combination of the swept values. It takes one run, or with a goal one trial after another.
class Variant
{
public:
  /// Reads the input of its first run. If that is refused, so is the variant. `arguments` must outlive it.
  Variant(const Arguments &arguments, std::vector<std::string> values, std::string folder);

  /// The one that has not been finished; none once the variant is over.
  Run *current() { return is_open ? &made.back() : nullptr; }

  /// Ends the current run, and plans the next if there is to be one.
  void finish(const Outcome &outcome);

  Status status() const;
  Outcome outcome() const;

  /// "Frequency = 10 kHz, gap = 4 mm", and likewise with a trial's own value.
  std::string label() const;
  std::string label(const Run &run) const;

  /// Whether a run of this variant may have a folder of that name.
  bool owns(const std::string &name) const;

  const std::vector<std::string> &values() const { return swept; }
  const std::vector<Run> &runs() const { return made; }
  std::optional<GoalSeek::Finding> finding() const { return seek ? seek->finding() : std::nullopt; }

  /// Those of the input that was read first.
  const std::string &title() const { return case_title; }
  const std::vector<std::string> &input_warnings() const { return warnings; }

private:
  void plan(Run run);
  void go_on();
  std::string in_own_words(const InputError &error) const;

  const Arguments *arguments;
  std::vector<std::string> swept;
  std::string folder, case_title;
  std::vector<std::string> warnings;
  std::optional<GoalSeek> seek;
  std::vector<Run> made;
  bool is_open = false;
  std::optional<Outcome> verdict; ///< of a seek that is over
};

/// All of a study's, each with a folder of its own. Throws InputError if there are too many.
std::vector<Variant> variants_of(const Arguments &arguments);

// The command line of a study's child process, and the interpretation of its result.

/// The child's arguments.
std::vector<std::string> call_of(const Run &run, const Arguments &study);

/// Without results or a folder. `shares_memory` says whether other runs had a part of the budget.
Outcome outcome_of(const ProcessResult &ending, bool interrupted, bool shares_memory);

/// Whether a child that was to resume should try again from the start. Lack of memory is no reason to drop a
/// checkpoint.
bool refuses_checkpoint(const ProcessResult &ending);
} // namespace eddyheat::design

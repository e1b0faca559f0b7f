#pragma once

#include <eddyheat/output/studies/study_table.h>
#include <eddyheat/output/terminal/progress.h>

#include <chrono>
#include <map>
#include <ostream>
#include <set>

namespace eddyheat::design
{
/// What the user reads while a study runs. Only the first rank prints.
class StudyTerminal
{
public:
  /// If `quiet`, it prints only warnings. `columns` is the width of the terminal, or 0 for a log, which gets no bar.
  StudyTerminal(std::ostream &out, std::ostream &errors, bool quiet, int columns);

  /// In place of the bar.
  void line(const std::string &text);

  /// Each message once, however many runs have it.
  void warn(const std::string &label, const std::string &message);

  /// Not if another run has had one that differs only in its numbers.
  void warn_once_of_its_kind(const std::string &label, const std::string &message);

  /// Draws the bar. The time left is judged by the variants that ended after the first call.
  void progress(std::size_t over, std::size_t running, std::size_t all);

  /// The entries, the status and the chief results, of the first rows only if there are very many.
  void table(const StudyTable &table);

private:
  std::ostream &out, &errors;
  bool prints;
  int columns;
  StatusLine bar;
  std::set<std::string> warned;
  std::map<std::string, std::string> first_of_kind; ///< the label of the run that had it
  std::optional<std::size_t> over_at_start;
  std::size_t last_over = 0;
  std::chrono::steady_clock::time_point start, last_end;
};
} // namespace eddyheat::design

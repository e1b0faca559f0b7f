#pragma once

#include <eddyheat/coupling/recorder.h>
#include <eddyheat/output/folder/folder.h>

namespace eddyheat
{
/// The two files that grow with each step. One that is moved away or cut meanwhile is written again. All ranks call the
/// functions together.
class History
{
public:
  static constexpr const char *steps_file = "history.csv", *iterations_file = "iterations.csv";

  explicit History(Folder &folder) : folder(folder) {}

  int n_rows() const { return rows; }

  void add(double time, const Results &results);

  /// Those that led to the last row.
  void add(const std::vector<Iteration> &rounds);

  /// Forgets all. The files are for the caller to remove.
  void clear();

  /// Saves the files' text, or restores it for write_whole().
  void serialize(Archive &archive);
  void write_whole();

private:
  void extend(const char *file, std::string &text, const std::string &more);

  Folder &folder;
  int rows = 0;
  std::vector<std::string> names; ///< of the columns after the time
  std::string steps, iterations;  ///< the text of the files, on the first rank
};
} // namespace eddyheat

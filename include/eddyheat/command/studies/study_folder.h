#pragma once

#include <eddyheat/command/studies/variant.h>
#include <eddyheat/output/folder/earlier_results.h>

#include <map>

namespace eddyheat::design
{
/// A study's output folder: its tables, and a subfolder for each run. An index (the ledger) lists the subfolders, and
/// which are finished. Within them only what a run's own manifest lists is touched. All ranks call each function.
class StudyFolder
{
public:
  /// A check has a ledger of its own, so that it leaves a study's results alone.
  /// Throws InputError, with nothing changed, if something that no study wrote is in the way.
  StudyFolder(const Arguments &arguments, const std::vector<Variant> &variants, EarlierResults::Messages messages);

  /// Moves the earlier study's tables aside and, unless this one resumes, its runs. A check removes the earlier one's
  /// files. Throws InputError, with nothing changed, if an input is among them or if they cannot be kept.
  void begin();

  /// For a study that is refused: leaves the folder as begin() found it, if it held results.
  void put_back() { earlier.put_back(); }

  /// Removes the earlier results if the variants that are done replace them all. Those of runs that had failed go only
  /// once the study `is_over`.
  void remove_replaced(const std::vector<Variant> &variants, bool is_over);

  /// How many finished runs the folder has beside those of the variants.
  std::size_t other_runs(const std::vector<Variant> &variants) const;

  /// For a study that resumes: lets the run of that case `file` expect the resolved input that it will have if it goes
  /// on. Returns false instead if that would give it other materials or Harmonics than the study's new runs have.
  bool follow_stored_input(const std::filesystem::path &file, Run &run) const;

  /// What the run gave, if it has finished with this very input before.
  std::optional<Outcome> kept(const Run &run) const;

  /// Enters the run into the ledger and empties its folder, unless it `may_resume` and has a checkpoint there.
  /// Returns whether it has. Throws InputError if something is in the way.
  bool prepare(const Run &run, bool may_resume);

  /// Reads what a run gave that has just reached its end, and notes it as finished.
  Outcome accept(const Run &run);

  /// Enters into `outcome` where the run has left files, if it has.
  void locate(const Run &run, Outcome &outcome) const;

  /// Makes the link "found" lead to that run, where the file system has links.
  void point_to(const Run &run);

  /// The ledger must be saved before a prepared run starts.
  void save_ledger();

  /// As STEM.csv and STEM.html.
  void write(const std::string &stem, const StudyTable &table);

  const std::filesystem::path &path() const { return folder.path(); }

private:
  Outcome read_summary(const std::string &name) const;
  void refuse_if_taken(const std::string &name) const;
  void clear_check(const std::string &name) const;

  bool check, resumes;
  std::string ledger_file;
  Folder folder;
  EarlierResults earlier;
  std::map<std::string, std::string> ledger; ///< each subfolder's fingerprint if its run has finished, else empty
};
} // namespace eddyheat::design

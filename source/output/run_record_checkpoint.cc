// The members of RunRecord that write a checkpoint, and that go on from one.
#include <eddyheat/output/run_record.h>

#include <eddyheat/base/format.h>
#include <eddyheat/base/parallel/interruption.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/base/stopwatch.h>
#include <eddyheat/output/folder/run_files.h>

#include <utility>

namespace eddyheat
{
void serialize(ByteArchive &ar, Result &result)
{
  ar(result.owner, result.quantity, result.unit, result.value);
}

void serialize(ByteArchive &ar, TimedCycle &timed)
{
  Cycle &cycle = timed.cycle;
  ar(cycle.time, cycle.cells, cycle.unknowns, cycle.cells_per_skin_depth, cycle.powers, cycle.estimated_error,
     cycle.temperature_error, cycle.iterations, cycle.imbalance, timed.seconds);
}

void RunRecord::serialize(Archive &archive, bool &is_last)
{
  archive.serialize("record",
                    [&](ByteArchive &ar)
                    {
                      double spent = earlier_seconds + seconds();
                      std::vector<std::string> warnings(
                          summary.warnings.begin() + static_cast<long>(input.warnings.size()), summary.warnings.end());
                      ar(is_last, spent, summary.time, summary.results, warnings, cycles);
                      if (ar.reads())
                        std::tie(earlier_seconds, earlier_warnings) = std::tie(spent, warnings);
                    });
  history.serialize(archive);
  snapshots.serialize(archive);
  archive.serialize("tables",
                    [&](ByteArchive &ar)
                    {
                      std::vector<std::pair<std::string, std::string>> tables;
                      if (problem.transforms())
                        tables.emplace_back(run_files::case_depth, "");
                      for (const Line &line : problem.lines)
                        tables.emplace_back(run_files::of(line), "");
                      for (auto &[file, text] : tables)
                      {
                        text = ar.reads() ? "" : folder.read(file);
                        ar(text);
                      }
                      if (ar.reads())
                        earlier_tables = std::move(tables);
                    });
  archive.serialize("report",
                    [&](ByteArchive &ar)
                    {
                      std::string state = ar.reads() ? "" : report.state();
                      ar(state);
                      if (ar.reads() && ranks::mine() == 0)
                        report.restore(state);
                    });
}

void RunRecord::write_checkpoint(bool is_last, const Save &save)
{
  const Stopwatch stopwatch(Activity::output);
  last_checkpoint = Clock::now();
  folder.write_durably(run_files::checkpoint,
                       [&](const Folder::Sink &sink)
                       {
                         Archive archive(sink);
                         archive.serialize_values("input", input_digest.resolved, input_digest.checksums);
                         serialize(archive, is_last);
                         save(archive);
                         archive.close();
                       });
  has_checkpoint = true;
}

void RunRecord::offer_checkpoint(bool is_last, const Save &save)
{
  const std::lock_guard lock(guard);
  const std::string signal = is_last ? "" : Interruption::pending();
  if (!is_last && signal.empty() &&
      !ranks::any(std::chrono::duration<double>(Clock::now() - last_checkpoint).count() >= checkpoint_interval))
    return;
  snapshots.complete(); // a run fails without its snapshots, but not without a checkpoint
  const std::string stop =
      "the run was stopped by " + signal +
      (summary.time && problem.time.is_transient() ? " at " + rounded(*summary.time, 6) + " s" : "");
  try
  {
    write_checkpoint(is_last, save);
  }
  catch (const RunError &error)
  {
    const std::string cause =
        std::string(has_checkpoint ? "the checkpoint is not renewed: " : "there is no checkpoint: ") + error.what();
    if (!signal.empty())
      throw RunError(stop + ", and " + cause);
    warn(cause);
  }
  if (!signal.empty())
    throw RunError(describe({}, stop, "Add --resume to go on from its checkpoint"));
}

std::string RunRecord::stored_input(const std::filesystem::path &path)
{
  try
  {
    InputFingerprint earlier;
    Archive(path / run_files::checkpoint).serialize_values("input", earlier.resolved, earlier.checksums);
    return earlier.resolved;
  }
  catch (const InputError &)
  {
    return ""; // restore() says why
  }
}

void RunRecord::restore()
{
  restored.emplace(folder.path() / run_files::checkpoint);
  InputFingerprint earlier;
  restored->serialize_values("input", earlier.resolved, earlier.checksums);
  const Origin origin{"--resume", 0, ""};
  if (const std::optional<std::string> change = change_of_physics(earlier, input))
    throw InputError(origin, "the checkpoint in " + folder.path().string() + " is of another case: " + *change,
                     "Change that back, or leave out --resume to run this case from its start");
  bool was_last = false;
  serialize(*restored, was_last);

  const double time = summary.time.value_or(0);
  const std::string reached = "the checkpoint is at " + rounded(time, 10) + " s";
  if (time > problem.time.end || (time > 0 && time == problem.time.end && !was_last))
    throw InputError(problem.time.origin, reached + " already", "End later, or leave out --resume");
  for (const double asked : problem.time.report_at)
    if (asked > 0 && asked <= time && !snapshots.has_time(asked))
      throw InputError({"--resume", 0, "Time/Report at"}, reached + ", and did not stop at " + rounded(asked, 6) + " s",
                       "Remove that time, or leave out --resume");
}

void RunRecord::resume()
{
  const std::lock_guard lock(guard);
  // Files are replaced and not removed, so that a full disk costs nothing of the earlier run.
  folder.adopt(run_files::checkpoint);
  has_checkpoint = true;
  earlier_results.link_aside();
  folder.write(run_files::summary, Summary{problem.title, "running", "", {}, {}, {}, {}}.json());
  save_input();
  folder.claim({run_files::report});
  if (!cycles.empty())
    folder.write(run_files::convergence, convergence_table(cycles));
  for (const std::string &warning : earlier_warnings)
    warn(warning);
  for (const std::string &kept : input.kept)
    terminal.note("Keeping the checkpoint's " + kept + ", which a new run would not have");

  if (summary.time.value_or(0) == 0)
  {
    forget_steps();
    remove_steps();
    return terminal.note("Going on with the mesh of the checkpoint");
  }
  history.write_whole();
  for (const auto &[file, text] : std::exchange(earlier_tables, {}))
    if (text.empty())
      folder.remove([&file = file](const std::string &name) { return name == file; });
    else
      folder.write(file, text);
  if (const int missing = snapshots.list_restored(); missing > 0)
    warn(describe({}, std::to_string(missing) + " of the earlier snapshots are no longer in the folder",
                  "ParaView will show the others"));
  folder.remove(snapshots.later_files());
  has_earlier_lines = true;
  terminal.note("Going on from the checkpoint at " + rounded(*summary.time, 6) + " s");
}
} // namespace eddyheat

#include <eddyheat/command/run.h>

#include <eddyheat/base/parallel/interruption.h>
#include <eddyheat/base/parallel/memory.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/base/parallel/runtime.h>
#include <eddyheat/command/processes/child_process.h>
#include <eddyheat/coupling/simulation.h>
#include <eddyheat/output/folder/run_files.h>
#include <eddyheat/output/report/report.h>
#include <eddyheat/output/run_record.h>
#include <eddyheat/output/snapshots.h>

namespace eddyheat
{
namespace
{
/// Returns the page that it replaces, if any.
std::string write_page(const std::filesystem::path &path, const std::string &page)
{
  Folder folder(path, run_files::manifest_of_check,
                [](const std::string &name) { return name == run_files::check_page; });
  std::string earlier = folder.read(run_files::check_page);
  folder.write(run_files::check_page, page);
  return earlier;
}

/// Enters the page as a run's report, which the next run replaces like any of its files. A folder that holds a run,
/// even one that is under way, stays as it is.
void stand_in_for_report(const std::filesystem::path &path, const std::string &page, const std::string &earlier_page)
{
  std::error_code ignored;
  if (ranks::any(exists(path / run_files::summary, ignored)))
    return;
  try
  {
    Folder folder(path, run_files::manifest, [](const std::string &name) { return name == run_files::report; });
    const std::string report = folder.read(run_files::report);
    if (!ranks::any(!report.empty() && report != earlier_page))
      folder.write(run_files::report, page);
  }
  catch (const InputError &)
  {
    return; // the user's own file has that name, or a run has just begun
  }
}
} // namespace

void run_case(const Input &input, const Arguments &arguments, Terminal &terminal)
{
  RunRecord::Options options{arguments.resume, arguments.checkpoint_interval};
  if (design::is_child())
    options.task = Provenance::run_of_study;
  memory::Budget budget(arguments.memory_MB);
  std::optional<RunRecord> record;
  if (arguments.resume)
    record.emplace(input, arguments.output, terminal, options);
  // The folder is changed only after meshing, so that refused input leaves an earlier run's results alone.
  bool has_begun = false;
  const auto mark_failed = [&](const std::string &message)
  {
    if (has_begun)
      record->complete_output();
    if (has_begun && ranks::mine() == 0)
      record->fail(message);
  };
  const auto begin = [&]
  {
    if (record)
      record->resume();
    else
      record.emplace(input, arguments.output, terminal, options);
    has_begun = true;
  };
  try
  {
    Simulation simulation(input.problem, record ? record->checkpoint() : nullptr);
    budget.admit(simulation.expected_memory_MB());
    const Interruption interruption(!arguments.quiet);
    begin();
    const AbortHandler last_words([&](const std::string &message) { record->fail(message); });
    simulation.run(*record);
    record->finish();
  }
  catch (const InputError &error)
  {
    mark_failed(error.what());
    throw;
  }
  catch (const RunError &error)
  {
    if (!record)
      begin();
    mark_failed(error.what());
    throw;
  }
}

void check_case(const Input &input, const Arguments &arguments, Terminal &terminal)
{
  const Case &problem = input.problem;
  const memory::Budget budget(arguments.memory_MB);
  const Survey survey = Simulation(problem).survey();
  const std::string page = check_page(input, survey);
  stand_in_for_report(arguments.output, page, write_page(arguments.output, page));
  terminal.survey(problem, survey, write_mesh(arguments.output, problem.dimension, survey.mesh));
  terminal.note("The geometry is drawn in " + (arguments.output / run_files::check_page).string());
}
} // namespace eddyheat

#include <eddyheat/command/studies/design_study.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/command/processes/process_pool.h>
#include <eddyheat/command/studies/study_folder.h>
#include <eddyheat/command/studies/tabulation.h>
#include <eddyheat/command/studies/variant.h>
#include <eddyheat/output/studies/study_terminal.h>
#include <eddyheat/output/terminal/progress.h>

#include <iostream>

namespace eddyheat
{
namespace design
{
namespace
{
std::string counted(std::size_t n, const std::string &noun)
{
  return std::to_string(n) + " " + noun + (n == 1 ? "" : "s");
}

std::size_t count(const std::vector<Variant> &variants, const std::set<Status> &statuses)
{
  return boost::count_if(variants, [&](const Variant &variant) { return statuses.count(variant.status()) > 0; });
}

void refuse_if_all_are(const std::vector<Variant> &variants)
{
  if (count(variants, {Status::refused}) < variants.size())
    return;
  const std::string message = variants[0].outcome().message;
  const bool differ = any_of(variants, [&](const Variant &variant) { return variant.outcome().message != message; });
  throw InputError({}, message,
                   differ ? "That is " + variants[0].label() + ", and all other variants are refused too" : "");
}

/// All ranks go through the same steps on the same state. They differ only in the children that they have.
class DesignStudy
{
public:
  DesignStudy(const Arguments &arguments, std::vector<Variant> &variants)
      : arguments(arguments), variants(variants), terminal(std::cout, std::cerr, arguments.quiet, terminal_columns()),
        folder(arguments, variants,
               {[this](const std::string &text) { terminal.line(text); },
                [this](const std::string &text) { terminal.warn("", text); }}),
        pool(arguments, variants.size())
  {
  }

  void run();

private:
  void introduce();
  void settle(Variant &variant);
  void start_runs();
  void take(Variant &variant, const ProcessResult &ending);
  void finish(Variant &variant, const Outcome &outcome, const std::string &remark);
  void publish();
  void conclude();

  std::size_t open_variants() const { return count(variants, {Status::waiting, Status::running}); }

  const Arguments &arguments;
  std::vector<Variant> &variants;
  StudyTerminal terminal;
  StudyFolder folder;
  ProcessPool pool;
  std::size_t over = 0; ///< variants
};

void DesignStudy::run()
{
  introduce();
  folder.begin();
  for (Variant &variant : variants)
    settle(variant);
  start_runs();
  while (pool.free_places() < pool.size())
  {
    terminal.progress(over, pool.size() - pool.free_places(), variants.size());
    const bool was_interrupted = pool.is_interrupted();
    const std::map<std::size_t, ProcessResult> ended = pool.wait();
    if (pool.is_interrupted() && !was_interrupted)
      terminal.line("Interrupted. The runs save their checkpoints; interrupt again to kill them.");
    for (const auto &[index, ending] : ended)
      take(variants[index], ending);
    if (!ended.empty() || pool.is_interrupted() != was_interrupted)
      start_runs();
  }
  conclude();
}

void DesignStudy::introduce()
{
  const std::string title = table_of_variants(arguments, variants).title;
  terminal.line(arguments.sweeps.empty() ? title + "\n"
                                         : title + ": " + counted(variants.size(), "variant") + ", " +
                                               std::to_string(pool.size()) + " at a time\n");
  for (const Variant &variant : variants)
  {
    for (const std::string &warning : variant.input_warnings())
      terminal.warn_once_of_its_kind(variant.label(), warning);
    if (variant.status() == Status::refused)
    {
      terminal.warn(variant.label(), variant.outcome().message);
      ++over;
    }
  }
}

/// Goes past the runs that need not or cannot be made, and readies the folder of the first that is to be.
void DesignStudy::settle(Variant &variant)
{
  while (Run *run = variant.current())
  {
    const bool may_resume = arguments.resume && folder.follow_stored_input(arguments.file, *run);
    if (const std::optional<Outcome> kept = may_resume ? folder.kept(*run) : std::nullopt)
      finish(variant, *kept, "kept");
    else
      try
      {
        const bool has_tried_checkpoint = run->resumes;
        run->resumes = folder.prepare(*run, may_resume && !has_tried_checkpoint);
        return;
      }
      catch (const InputError &error)
      {
        finish(variant, {Status::refused, error.what(), {}, {}, ""}, "refused");
      }
  }
}

void DesignStudy::start_runs()
{
  std::vector<std::size_t> starting;
  for (std::size_t k = 0; k < variants.size() && starting.size() < pool.free_places() && !pool.is_interrupted(); ++k)
    if (Run *run = variants[k].current(); run != nullptr && run->outcome.status == Status::waiting)
    {
      run->outcome.status = Status::running;
      starting.push_back(k);
    }
  // mpirun may not leave the time to write the tables again.
  for (Variant &variant : variants)
    if (Run *run = variant.current(); run != nullptr && pool.is_interrupted() && run->outcome.status == Status::running)
      run->outcome.status = Status::interrupted;
  publish();
  for (const std::size_t k : starting)
    pool.start(k, call_of(*variants[k].current(), arguments), open_variants());
}

void DesignStudy::take(Variant &variant, const ProcessResult &ending)
{
  Run &run = *variant.current();
  if (run.resumes && !pool.is_interrupted() && refuses_checkpoint(ending))
  {
    run.outcome = {};
    return settle(variant);
  }
  Outcome outcome = ending.status == exit_status::done && !arguments.check
                        ? folder.accept(run)
                        : outcome_of(ending, pool.is_interrupted(), pool.size() > 1);
  if (outcome.status != Status::refused)
    folder.locate(run, outcome);
  finish(variant, outcome, name_of(outcome.status));
  if (arguments.check && outcome.status == Status::done)
    terminal.line(ending.out.substr(ending.out.find('\n') + 1));
  if (outcome.status != Status::interrupted)
    settle(variant);
}

void DesignStudy::finish(Variant &variant, const Outcome &outcome, const std::string &remark)
{
  const std::string label = variant.label(*variant.current());
  const bool seeks = arguments.goal && !arguments.check;
  variant.finish(outcome);
  const bool is_over = variant.current() == nullptr && outcome.status != Status::interrupted;
  over += is_over ? 1 : 0;
  const std::string share = "[" + std::to_string(over) + "/" + std::to_string(variants.size()) + "] ";
  const std::optional<double> reached = seeks ? figure(outcome.results, arguments.goal->result) : std::nullopt;
  terminal.line((arguments.sweeps.empty() ? "" : share) + label + ": " + remark +
                (reached ? ", " + arguments.goal->statement(*reached) : ""));

  // A seek answers for its trials, and a lone variant's failure is the program's error.
  const Outcome result = is_over ? variant.outcome() : Outcome{};
  for (const std::string &warning : result.warnings)
    terminal.warn_once_of_its_kind(variant.label(), warning);
  if (is_over && result.status != Status::done && variants.size() > 1)
    terminal.warn(variant.label(), result.message);
}

void DesignStudy::publish()
{
  folder.save_ledger();
  if (!arguments.check && !arguments.sweeps.empty())
    folder.write("sweep", table_of_variants(arguments, variants));
  if (!arguments.check && arguments.goal)
    folder.write("seek", table_of_trials(arguments, variants));
}

void DesignStudy::conclude()
{
  const std::size_t missing = variants.size() - count(variants, {Status::done});
  if (count(variants, {Status::refused}) == variants.size())
    folder.put_back();
  refuse_if_all_are(variants);
  const bool is_lone_seek = arguments.sweeps.empty() && !arguments.check;
  const std::optional<GoalSeek::Finding> found = is_lone_seek ? variants[0].finding() : std::nullopt;
  if (found)
    folder.point_to(variants[0].runs()[found->trial]);
  folder.save_ledger();
  const bool is_stopped = pool.is_interrupted() && missing > 0;
  folder.remove_replaced(variants, !is_stopped && missing < variants.size());
  if (is_stopped)
    throw RunError(describe({}, "the study was interrupted, with " + counted(missing, "variant") + " not done",
                            arguments.check ? "" : "Repeat the command with --resume to go on"));

  if (is_lone_seek || !arguments.sweeps.empty())
    terminal.table(is_lone_seek ? table_of_trials(arguments, variants) : table_of_variants(arguments, variants));
  if (found)
    terminal.line(variants[0].outcome().message + "\nThat run's files are in " +
                  (folder.path() / variants[0].outcome().folder).string());
  const std::string stem = (folder.path() / (is_lone_seek ? "seek" : "sweep")).string();
  if (!arguments.check)
    terminal.line("The table is " + stem + ".csv, and the plot " + stem + ".html");
  if (const std::size_t others = folder.other_runs(variants); others > 0)
    terminal.line("It leaves out " + counted(others, "finished run") + " of other values, which " +
                  folder.path().string() + " still holds.");
  if (missing == 0)
    return;
  const auto first = boost::find_if(variants, [](const Variant &variant) { return variant.status() != Status::done; });
  throw RunError(variants.size() == 1
                     ? first->outcome().message
                     : "of " + counted(variants.size(), "variant") + ", " + std::to_string(missing) + " failed or " +
                           (missing == 1 ? "was" : "were") + " refused, first " + first->label() + ".");
}
} // namespace
} // namespace design

void study_case(const Arguments &arguments)
{
  std::vector<design::Variant> variants = design::variants_of(arguments);
  design::refuse_if_all_are(variants);
  design::DesignStudy(arguments, variants).run();
}
} // namespace eddyheat

#include <eddyheat/command/run.h>

#include <eddyheat/base/parallel/interruption.h>
#include <eddyheat/base/parallel/memory.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/base/parallel/runtime.h>
#include <eddyheat/command/processes/child_process.h>
#include <eddyheat/coupling/simulation.h>
#include <eddyheat/output/run_record.h>

namespace eddyheat
{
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
} // namespace eddyheat

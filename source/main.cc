#include <eddyheat/base/errors.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/base/parallel/runtime.h>
#include <eddyheat/command/processes/child_process.h>
#include <eddyheat/command/run.h>
#include <eddyheat/command/studies/design_study.h>
#include <eddyheat/output/run_record.h>

#include <cstdio>
#include <cstdlib>
#include <iostream>

namespace eddyheat
{
namespace
{
void obey(const Arguments &arguments)
{
  if (!arguments.answer.empty())
  {
    if (ranks::mine() == 0)
      std::cout << arguments.answer << std::flush;
    return;
  }
  if (arguments.is_study())
    return study_case(arguments);
  const Input input =
      read_case(arguments.file, arguments.settings, arguments.resume ? RunRecord::stored_input(arguments.output) : "");
  Terminal terminal(std::cout, std::cerr, arguments.quiet, terminal_columns());
  terminal.title(input.problem);
  for (const std::string &warning : input.warnings)
    terminal.warn(warning);
  if (arguments.check)
    check_case(input, arguments, terminal);
  else
    run_case(input, arguments, terminal);
}

int exit_status_of(const std::vector<std::string> &words)
{
  const Runtime runtime;
  Terminal terminal(std::cout, std::cerr, true);
  try
  {
    obey(parse_arguments(words));
    return exit_status::done;
  }
  catch (const InputError &error)
  {
    terminal.error(error.what());
    return exit_status::input_refused;
  }
  catch (const RunError &error)
  {
    terminal.error(error.what());
    return exit_status::run_failed;
  }
}
} // namespace
} // namespace eddyheat

// NOLINTNEXTLINE(bugprone-exception-escape): Runtime deals with the exceptions that may strike a single rank
int main(int argc, char **argv)
{
  eddyheat::design::die_with_parent();
  const int status = eddyheat::exit_status_of({argv + 1, argv + argc});
  // The static destructors of some hundred shared libraries would page in their code, and so raise the peak memory
  // after it has been reported.
  std::cout.flush();
  std::fflush(nullptr);
  std::quick_exit(status);
}

#include <eddyheat/command/studies/variant_run.h>

#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/output/tables.h>

#include <cstring>

namespace eddyheat::design
{
namespace
{
bool lacks_memory(const ProcessResult &ending)
{
  return ending.errors.find("memory budget") != std::string::npos;
}
} // namespace

std::vector<std::string> call_of(const Run &run, const Arguments &study)
{
  std::vector<std::string> words{study.file, "--output", study.output / run.folder, study.check ? "--check" : "--quiet",
                                 "--checkpoint=" + exact(study.checkpoint_interval)};
  for (const std::string &setting : run.settings)
    words.insert(words.end(), {"--set", setting});
  if (run.resumes)
    words.emplace_back("--resume");
  return words;
}

Outcome outcome_of(const ProcessResult &ending, bool interrupted, bool shares_memory)
{
  Outcome outcome;
  outcome.status = ending.status == exit_status::done            ? Status::done
                   : interrupted                                 ? Status::interrupted
                   : ending.status == exit_status::input_refused ? Status::refused
                                                                 : Status::failed;
  std::string last_words;
  for (const std::string &line : input::split(ending.errors, '\n'))
    if (const auto [word, rest] = input::first_word(line); word == "warning:")
      outcome.warnings.push_back(rest);
    else if (word == "error:")
      outcome.message = rest;
    else if (!line.empty())
      last_words = " Its last words were " + input::quote(line) + ".";

  if (ending.status < 0)
    outcome.message = "the run was killed by signal " + std::to_string(-ending.status) + " (" +
                      strsignal(-ending.status) + ")." + last_words;
  else if (ending.status > 0 && outcome.message.empty())
    outcome.message = "the run ended with status " + std::to_string(ending.status) + "." + last_words;
  else if (lacks_memory(ending) && shares_memory)
    outcome.message += " Fewer --jobs leave more to each run.";
  return outcome;
}

bool refuses_checkpoint(const ProcessResult &ending)
{
  return ending.status == exit_status::input_refused &&
         input::lower_case(ending.errors).find("leave out --resume") != std::string::npos;
}
} // namespace eddyheat::design

#include <eddyheat/command/studies/variant.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/input_changes.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/output/report/page.h>
#include <eddyheat/output/tables.h>

#include <cstring>
#include <set>

namespace eddyheat::design
{
namespace
{
bool is_letter_or_digit(char c)
{
  return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

std::string last_part(const std::string &entry)
{
  return entry.substr(entry.rfind('/') + 1);
}

/// Only what is safe in any file system, shell and link.
std::string safe(const std::string &text)
{
  std::string name;
  for (const char c : text)
    if (is_letter_or_digit(c) || c == '-' || (c == '.' && !name.empty() && is_letter_or_digit(name.back())))
      name += c;
    else if (c != ' ' && !name.empty() && name.back() != '_')
      name += '_';
  name = name.substr(0, 40);
  return name.substr(0, name.find_last_not_of("._") + 1);
}

/// "Frequency=10kHz", after what the name holds already. It depends on the values alone, so that a resumed sweep finds
/// its variants among others.
std::string longer_name(const std::string &name, const std::string &entry, const std::string &value)
{
  const std::string word = safe(last_part(entry));
  return (name.empty() ? "" : name + "_") + (word.empty() || word[0] == '-' ? "value" : word) + "=" +
         safe(without_absolute_paths(value));
}

Outcome refusal(const std::string &message)
{
  return {Status::refused, message, {}, {}, ""};
}

bool lacks_memory(const ProcessResult &ending)
{
  return ending.errors.find("memory budget") != std::string::npos;
}
} // namespace

std::string fingerprint_of(const std::vector<std::filesystem::path> &files)
{
  std::string text = EDDYHEAT_VERSION;
  for (const std::filesystem::path &file : files)
    text += "+" + std::to_string(checksum_of(file));
  return text;
}

Variant::Variant(const Arguments &arguments, std::vector<std::string> values, std::string folder)
    : arguments(&arguments), swept(std::move(values)), folder(std::move(folder))
{
  Run run;
  run.folder = this->folder;
  run.settings = arguments.settings;
  for (std::size_t k = 0; k < swept.size(); ++k)
    run.settings.push_back(arguments.sweeps[k].entry + "=" + swept[k]);
  if (!arguments.goal)
  {
    plan(std::move(run));
    return;
  }
  try
  {
    seek.emplace(*arguments.goal, arguments.file, run.settings);
    go_on();
  }
  catch (const InputError &error)
  {
    verdict = refusal(in_own_words(error));
  }
}

void Variant::finish(const Outcome &outcome)
{
  made.back().outcome = outcome;
  is_open = false;
  if (!seek || outcome.status == Status::interrupted || arguments->check)
    return;
  try
  {
    seek->add(outcome);
    go_on();
  }
  catch (const InputError &error)
  {
    verdict = refusal(error.what());
  }
}

Status Variant::status() const
{
  return verdict ? verdict->status : made.back().outcome.status;
}

Outcome Variant::outcome() const
{
  return verdict ? *verdict : made.back().outcome;
}

std::string Variant::label() const
{
  const std::vector<Sweep> &sweeps = arguments->sweeps;
  std::string text;
  for (std::size_t k = 0; k < swept.size(); ++k)
  {
    const std::string &entry = sweeps[k].entry;
    const auto is_alike = [&](const Sweep &other) { return last_part(other.entry) == last_part(entry); };
    text += (k == 0 ? "" : ", ") + (boost::count_if(sweeps, is_alike) > 1 ? entry : last_part(entry));
    text += swept[k].empty() ? " unset" : " = " + swept[k];
  }
  return text;
}

std::string Variant::label(const Run &run) const
{
  if (!seek)
    return label();
  return (swept.empty() ? "" : label() + ", ") + last_part(arguments->goal->entry) + " = " + run.trial_value;
}

bool Variant::owns(const std::string &name) const
{
  return arguments->goal ? name.rfind(longer_name(folder, arguments->goal->entry, ""), 0) == 0 : name == folder;
}

void Variant::plan(Run run)
{
  try
  {
    const Input input = read_case(arguments->file, run.settings);
    run.resolved = input.resolved;
    run.input_files = input.files;
    run.geometry_files = geometry_files(input.problem);
    run.fingerprint = fingerprint_of(run.geometry_files);
    is_open = true;
    if (made.empty())
      std::tie(case_title, warnings) = std::tie(input.problem.title, input.warnings);
  }
  catch (const InputError &error)
  {
    run.outcome = refusal(in_own_words(error));
  }
  made.push_back(std::move(run));
}

void Variant::go_on()
{
  while (!seek->is_over())
  {
    Run run;
    run.trial_value = seek->next_value();
    run.folder = longer_name(folder, arguments->goal->entry, run.trial_value);
    run.settings = seek->next_settings();
    plan(std::move(run));
    if (is_open)
      return;
    seek->add(made.back().outcome);
  }
  const auto is_refused = [](const Run &run) { return run.outcome.status == Status::refused; };
  if (const std::optional<GoalSeek::Finding> found = seek->finding())
  {
    Outcome &final = made[found->trial].outcome;
    final.message = seek->conclusion();
    verdict = final;
    final.status = Status::found;
  }
  else if (all_of(made, is_refused))
    verdict = made[0].outcome;
  else
    verdict = Outcome{Status::failed, seek->conclusion(), {}, {}, ""};
}

/// The reader takes each value of the command line for one of --set.
std::string Variant::in_own_words(const InputError &error) const
{
  std::string message = error.what();
  const std::string start = "--set: ";
  const auto is_about = [&](const std::string &entry)
  {
    const std::string named = message.substr(start.size(), message.find(": ", start.size()) - start.size());
    return same_entry(named, entry) || (arguments->settings.empty() && entry.rfind(named + "/", 0) == 0);
  };
  if (message.rfind(start, 0) != 0)
    return message;
  if (any_of(arguments->sweeps, [&](const Sweep &sweep) { return is_about(sweep.entry); }))
    return message.replace(0, start.size(), "--sweep: ");
  return arguments->goal && is_about(arguments->goal->entry) ? message.replace(0, start.size(), "--vary: ") : message;
}

std::vector<Variant> variants_of(const Arguments &arguments)
{
  std::vector<Variant> variants;
  std::set<std::string> taken; // in lower case, which some file systems do not tell from the upper
  for (const std::vector<std::string> &values : combinations(arguments.sweeps))
  {
    std::string stem;
    for (std::size_t k = 0; k < values.size(); ++k)
      stem = longer_name(stem, arguments.sweeps[k].entry, values[k]).substr(0, 150);
    std::string name = stem;
    for (int copy = 2; !taken.insert(input::lower_case(name)).second; ++copy)
      name = stem + "+" + std::to_string(copy);
    variants.emplace_back(arguments, values, name);
  }
  return variants;
}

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

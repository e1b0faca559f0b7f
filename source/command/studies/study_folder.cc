#include <eddyheat/command/studies/study_folder.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/input/read_case.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/text_file.h>
#include <eddyheat/output/folder/run_files.h>

#include <nlohmann/json.hpp>
#include <unistd.h>

#include <sstream>
#include <utility>

namespace eddyheat::design
{
namespace fs = std::filesystem;

namespace
{
constexpr const char *link_name = "found";

/// The first rank's on all, since others may see a shared disk otherwise. Empty if there is no such file.
std::string text_of(const fs::path &file)
{
  const std::string own = ranks::mine() == 0 ? input::bytes_of(file) : "";
  const std::vector<char> answer = ranks::gather(std::vector<char>(own.begin(), own.end()))[0];
  return {answer.begin(), answer.end()};
}

/// A link is a link, wherever it leads.
fs::file_type type_of(const fs::path &file)
{
  std::error_code ignored;
  const fs::file_type own = fs::symlink_status(file, ignored).type();
  return static_cast<fs::file_type>(ranks::sum(ranks::mine() == 0 ? static_cast<double>(own) : 0.0));
}

/// What tells two studies of one case apart, beside the values that they sweep.
std::string task_of(const Arguments &arguments)
{
  std::string task = "study";
  for (const Sweep &sweep : arguments.sweeps)
    task += ", sweep " + sweep.entry;
  if (const std::optional<Goal> &goal = arguments.goal)
    task += ", seek " + goal->statement(goal->value) + " by " + goal->entry;
  return task;
}

/// The case file first.
std::vector<fs::path> input_files(const Arguments &arguments, const std::vector<Variant> &variants)
{
  std::set<fs::path> all;
  for (const Variant &variant : variants)
    for (const Run &run : variant.runs())
      all.insert(run.input_files.begin(), run.input_files.end());
  std::vector<fs::path> files{arguments.file};
  boost::push_back(files, all);
  return files;
}

Folder::Names files_of_study(const Arguments &arguments, const std::string &ledger_file)
{
  std::set<std::string> names{ledger_file};
  if (!arguments.check && !arguments.sweeps.empty())
    names.insert({"sweep.csv", "sweep.html"});
  if (!arguments.check && arguments.goal)
    names.insert({"seek.csv", "seek.html"});
  return [names](const std::string &name) { return names.count(name) > 0; };
}
} // namespace

StudyFolder::StudyFolder(const Arguments &arguments, const std::vector<Variant> &variants,
                         EarlierResults::Messages messages)
    : check(arguments.check), resumes(arguments.resume),
      ledger_file(check ? ".eddyheat-checked-variants" : ".eddyheat-variants"),
      folder(arguments.output, check ? ".eddyheat-checked-study" : ".eddyheat-study",
             files_of_study(arguments, ledger_file)),
      earlier(folder, task_of(arguments), input_files(arguments, variants), "", std::move(messages))
{
  for (const Variant &variant : variants)
    for (const Run &run : variant.runs())
      refuse_if_taken(run.folder);
  std::istringstream lines(text_of(path() / ledger_file));
  for (std::string line; std::getline(lines, line);)
    if (const auto [name, fingerprint] = input::first_word(line);
        name == link_name || (name.find('=') != std::string::npos && name.find('/') == std::string::npos))
      ledger[name] = fingerprint;
}

void StudyFolder::begin()
{
  if (ledger.erase(link_name) > 0 && type_of(path() / link_name) == fs::file_type::symlink)
    folder.adopt(link_name);
  std::vector<std::string> runs;
  if (!resumes)
    runs = mapped(std::exchange(ledger, {}), [](const auto &entry) { return entry.first; });
  if (!check)
    return earlier.set_aside([this](const std::string &name) { return name == ledger_file; }, runs,
                             [this] { save_ledger(); });
  for (const std::string &run : runs)
    clear_check(run);
}

void StudyFolder::remove_replaced(const std::vector<Variant> &variants, bool is_over)
{
  if (check)
    return;
  const auto is_replaced = [&](const std::string &run, bool was_finished)
  {
    const auto replaces = [&](const Variant &variant) { return variant.status() == Status::done && variant.owns(run); };
    return (is_over && !was_finished) || any_of(variants, replaces);
  };
  earlier.remove_replaced(is_replaced);
}

std::size_t StudyFolder::other_runs(const std::vector<Variant> &variants) const
{
  std::map<std::string, std::string> others = ledger;
  for (const Variant &variant : variants)
    for (const Run &run : variant.runs())
      others.erase(run.folder);
  return boost::count_if(others, [](const auto &entry) { return !entry.second.empty(); });
}

bool StudyFolder::follow_stored_input(const fs::path &file, Run &run) const
{
  const std::string stored = text_of(path() / run.folder / run_files::resolved);
  if (stored.empty() || stored == run.resolved)
    return true;
  try
  {
    const Input input = read_case(file, run.settings, stored);
    if (input.kept.empty() && input.resolved == stored)
      run.resolved = stored;
    return input.kept.empty();
  }
  catch (const InputError &)
  {
    return false;
  }
}

std::optional<Outcome> StudyFolder::kept(const Run &run) const
{
  const auto entry = ledger.find(run.folder);
  if (entry == ledger.end() || entry->second != run.fingerprint ||
      text_of(path() / run.folder / run_files::resolved) != run.resolved)
    return std::nullopt;
  Outcome outcome = read_summary(run.folder);
  locate(run, outcome);
  return outcome.status == Status::done ? std::optional(outcome) : std::nullopt;
}

bool StudyFolder::prepare(const Run &run, bool may_resume)
{
  refuse_if_taken(run.folder);
  if (!check)
    earlier.refuse_input_in(run.folder);
  const bool goes_on = may_resume && type_of(path() / run.folder / run_files::checkpoint) == fs::file_type::regular;
  if (check)
    clear_check(run.folder);
  else if (!goes_on)
    earlier.set_aside(run.folder, resumes);
  ledger[run.folder].clear();
  return goes_on;
}

Outcome StudyFolder::accept(const Run &run)
{
  Outcome outcome = read_summary(run.folder);
  if (outcome.status != Status::done)
    return outcome;
  // A child reads the case for itself, perhaps hours after the study did.
  if (text_of(path() / run.folder / run_files::resolved) != run.resolved ||
      ranks::any(fingerprint_of(run.geometry_files) != run.fingerprint))
    return {Status::failed,
            "the input was changed while the study ran. Repeat the command with --resume.",
            {},
            {},
            run.folder};
  ledger[run.folder] = run.fingerprint;
  return outcome;
}

void StudyFolder::locate(const Run &run, Outcome &outcome) const
{
  const auto has = [&](const char *file) { return type_of(path() / run.folder / file) == fs::file_type::regular; };
  outcome.folder = has(run_files::summary) ? run.folder : "";
  outcome.has_report = has(run_files::report);
}

void StudyFolder::point_to(const Run &run)
{
  if (ranks::any(ranks::mine() == 0 && symlink(run.folder.c_str(), (path() / link_name).c_str()) == 0))
    ledger[link_name].clear();
}

void StudyFolder::save_ledger()
{
  std::string text;
  for (const auto &[name, fingerprint] : ledger)
    text += input::normalise_spaces(name + " " + fingerprint) + "\n";
  folder.write(ledger_file, text);
}

void StudyFolder::write(const std::string &stem, const StudyTable &table)
{
  folder.write(stem + ".csv", table.csv());
  folder.write(stem + ".html", table.html());
}

Outcome StudyFolder::read_summary(const std::string &name) const
{
  using Json = nlohmann::ordered_json;
  const fs::path file = path() / name / run_files::summary;
  try
  {
    const Json summary = Json::parse(text_of(file));
    if (summary.at("status") != "done")
      return {Status::failed, file.string() + " does not say 'done'.", {}, {}, name};
    Outcome outcome{Status::done, "", summary.at("warnings"), {}, name};
    if (summary.contains("time_s"))
      outcome.results.emplace_back("time_s", summary["time_s"]);
    for (const auto &item : summary.at("results").items())
      outcome.results.emplace_back(item.key(), item.value().is_null() ? NAN : item.value().get<double>());
    return outcome;
  }
  catch (const Json::exception &)
  {
    return {Status::failed, file.string() + " is missing or damaged.", {}, {}, name};
  }
}

void StudyFolder::refuse_if_taken(const std::string &name) const
{
  const fs::file_type type = type_of(path() / name);
  if (type != fs::file_type::not_found && type != fs::file_type::directory)
    throw InputError({}, (path() / name).string() + " is a file or a link, and a run needs that name for its folder",
                     "Move what is in the way, or choose another folder with --output");
}

void StudyFolder::clear_check(const std::string &name) const
{
  const fs::path place = path() / name;
  if (type_of(place) != fs::file_type::directory)
    return;
  ranks::on_first_rank(
      [&]
      {
        try
        {
          const FileSet of_run{place, run_files::manifest};
          if (of_run.names() == std::set<std::string>{run_files::report} && run_files::is_page_of_check(place))
            of_run.remove();
          FileSet{place, run_files::manifest_of_check}.remove();
        }
        catch (const fs::filesystem_error &error)
        {
          throw RunError("cannot remove the earlier check from " + place.string() + ": " + error.code().message() +
                         ".");
        }
      });
}
} // namespace eddyheat::design

#include <eddyheat/command/goal_seek/seek.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/constants.h>
#include <eddyheat/base/format.h>
#include <eddyheat/input/read_case.h>
#include <eddyheat/input/syntax/quantity.h>
#include <eddyheat/input/syntax/scanner.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/text_file.h>
#include <eddyheat/output/tables.h>

#include <algorithm>

namespace eddyheat::design
{
namespace
{
using input::quote;

std::optional<std::string> value_in(const input::Document &document, const std::string &entry)
{
  for (const input::Block &block : document.blocks)
    for (const input::Assignment &assignment : block.assignments)
      if (same_entry(normalise_entry(block.title + "/" + assignment.name), entry) && !assignment.value.empty())
        return assignment.value;
  return std::nullopt;
}

/// As the user wrote it if that is a number, else with constants, defaults and the library's materials filled in.
Magnitude start_value(const std::string &entry, const std::filesystem::path &file, std::vector<std::string> settings)
{
  std::optional<std::string> text = value_in(input::scan(input::read_text_file(file, {}), file, settings), entry);
  if (!text || !parse_magnitude(*text))
    if (const auto resolved = value_in(input::scan(read_case(file, settings).resolved, file, {}), entry))
      text = resolved;
  if (const std::optional<Magnitude> magnitude = text ? parse_magnitude(*text) : std::nullopt)
    return *magnitude;
  if (!text)
  {
    settings.push_back(entry + "=");
    read_case(file, settings); // which knows the nearest name, if there is no such entry
  }
  throw InputError({"--vary", 0, entry},
                   text ? "its value " + quote(*text) + " is not one number to start from"
                        : "the case gives it no value",
                   "Give a bracket, as in --vary '" + entry + "=FROM..TO', or vary a constant that it uses");
}

/// Heat goes with the square of a current or a voltage, and with a power or a time itself.
double expected_exponent(const Goal &goal, const Notation &notation)
{
  const std::string unit = unit_in_name(goal.result);
  const bool is_heat = goal.is_temperature() || unit == "W" || unit == "J";
  if (!notation.mark.empty())
    return is_heat ? 2 : 1;
  return is_heat && (input::is_unit_of(notation.unit, "W") || same_entry(goal.entry, "Time/End")) ? 1 : 0;
}
} // namespace

GoalSeek::GoalSeek(const Goal &goal, const std::filesystem::path &file, const std::vector<std::string> &settings)
    : goal(goal), settings(settings), search(prepare(file))
{
}

SecantSearch::Settings GoalSeek::prepare(const std::filesystem::path &file)
{
  SecantSearch::Settings wanted;
  wanted.goal = goal.value;
  const Magnitude start =
      goal.bracket ? Magnitude{goal.bracket->from, goal.bracket->notation} : start_value(goal.entry, file, settings);
  notation = start.notation;
  wanted.start = start.number;
  if (goal.bracket)
    wanted.end = goal.bracket->to;

  const auto accepts = [&](double number)
  {
    try
    {
      read_case(file, with(number));
      return true;
    }
    catch (const InputError &)
    {
      return false;
    }
  };
  const double valid = wanted.end && !accepts(wanted.start) ? *wanted.end : wanted.start;
  problem = read_case(file, with(valid)).problem;
  goal.require_owner(problem);
  if (goal.time)
    end_at(*goal.time);
  if (goal.result == "run.time_s" && !problem.time.stop_when.empty() && goal.value >= problem.time.end)
    throw InputError({"--seek", 0, goal.result},
                     "a trial ends at " + rounded(problem.time.end, 6) + " s even if it has not met Stop when",
                     "Set a Time/End well after the goal");

  wanted.exponent = expected_exponent(goal, notation);
  wanted.any_sign = wanted.exponent == 0 && (valid < 0 || accepts(valid > 0 ? -valid : -1));
  wanted.whole = notation.unit.empty() && valid == std::round(valid) && !accepts(valid + 0.5) &&
                 !accepts(valid - 0.5) && (accepts(valid + 1) || accepts(valid - 1));
  if (goal.is_temperature() && problem.heat)
  {
    const Property &initial = problem.heat->initial_temperature;
    wanted.baseline = (initial.is_constant() ? initial({}) : room_temperature) - zero_celsius;
  }
  return wanted;
}

// What comes later cannot change the result, but it would take time, and it might fail.
void GoalSeek::end_at(double time)
{
  if (!problem.time.is_transient())
    throw InputError({"--seek", 0, goal.result}, "no time passes in this case", "Leave the 'at' out");
  std::string earlier;
  for (const double report : problem.time.report_at)
    if (report < time)
      earlier += (earlier.empty() ? "" : ", ") + exact(report) + " s";
  settings.insert(settings.end(), {"Time/End=" + exact(time) + " s", "Time/Report at=" + earlier, "Time/Stop when="});
}

std::vector<std::string> GoalSeek::with(double number) const
{
  std::vector<std::string> all = settings;
  all.push_back(goal.entry + "=" + notation.write(number));
  return all;
}

void GoalSeek::add(const Outcome &trial)
{
  SecantSearch::Trial made{search.next(), figure(trial.results, goal.result), 0};
  if (trial.status == Status::done && !made.y && !search.nearest())
    throw InputError({"--seek", 0, goal.result}, "the run has no such result",
                     input::suggestion(goal.result, mapped(trial.results, &Figures::value_type::first),
                                       "Choose one of those in a run's summary.json"));
  if (made.y && std::isfinite(*made.y))
  {
    const double size = max_over(
        search.trials(), [](const auto &earlier) { return std::abs(earlier.y.value_or(0)); }, std::abs(*made.y));
    made.tolerance = goal.tolerance(problem, trial.results, size);
  }
  else
  {
    made.y.reset();
    last_failure = "At " + next_value() + ": " +
                   (trial.status == Status::done ? "the run has no value for " + goal.result + "." : trial.message);
  }
  errors.push_back(made.y ? goal.error_in(trial.results) : std::nullopt);
  search.add(made);
}

std::optional<GoalSeek::Finding> GoalSeek::finding() const
{
  if (search.verdict() != SecantSearch::Verdict::found)
    return std::nullopt;
  const std::size_t index = search.nearest().value();
  const SecantSearch::Trial &best = search.trials()[index];
  Finding found{index, {best.x, notation}, std::nullopt};
  const double error = errors[index].value_or(0);
  if (const std::optional<double> slope = search.slope(errors[index].value_or(best.tolerance / 10)))
    found.uncertainty = (std::abs(best.y.value() - goal.value) + error) / std::abs(*slope);
  return found;
}

std::string GoalSeek::conclusion() const
{
  const std::optional<Finding> found = finding();
  if (!found)
    return why_not();
  const double reached = search.trials()[found->trial].y.value();
  const std::optional<double> &error = errors[found->trial];
  const std::string text = goal.entry + " = " + notation.write(found->value.number) + " gives " +
                           goal.statement(reached) + ". That misses the goal by " +
                           rounded(std::abs(reached - goal.value), 2) +
                           (error ? " and has an estimated error of " + rounded(*error, 2) : "");
  if (!found->uncertainty)
    return text + ". The trials do not show how the result depends on the entry, so other values may do as well.";
  const double size = std::abs(found->value.number);
  return text + ", so the value is uncertain by " +
         input::normalise_spaces(rounded(*found->uncertainty, 2) + " " + notation.text()) +
         (size > *found->uncertainty ? " (" + rounded(100 * *found->uncertainty / size, 2) + " %)" : "") +
         (error ? "." : ", and by what comes of the result's own error, which the run does not estimate.");
}

std::string GoalSeek::why_not() const
{
  const std::vector<SecantSearch::Trial> &trials = search.trials();
  const auto [least, most] = std::minmax_element(trials.begin(), trials.end(), by(&SecantSearch::Trial::x));
  const std::string tried = goal.entry + " from " + notation.write(least->x) + " to " + notation.write(most->x);
  const std::string start = "the goal " + goal.statement(goal.value);
  if (!search.nearest())
    return start + " was not reached: every trial of " + tried + " failed. " + last_failure;

  const auto at = [this](const SecantSearch::Trial &trial)
  { return rounded(*trial.y, 6) + " at " + notation.write(trial.x); };
  const SecantSearch::Trial &best = trials[*search.nearest()];
  const std::string nearest = " The nearest is " + at(best) + ". ";
  const std::optional<std::pair<SecantSearch::Trial, SecantSearch::Trial>> ends = search.bracket();
  switch (search.verdict())
  {
  case SecantSearch::Verdict::flat:
    return start + " cannot be reached: the result stays at " + rounded(*best.y, 6) + " for " + tried +
           ". Vary another entry, or give a wider bracket.";
  case SecantSearch::Verdict::not_bracketed:
    return start + " is not bracketed: all trials of " + tried + " lie " + (*best.y < goal.value ? "below" : "above") +
           " it." + nearest + "Widen the bracket, or leave it out.";
  case SecantSearch::Verdict::jumped_over:
    return start + " is jumped over: the result goes from " + at(ends.value().first) + " to " +
           at(ends.value().second) +
           ". Take one of the two, allow more with 'within', or tighten the case's tolerances if the jump is the "
           "mesh's.";
  case SecantSearch::Verdict::failing:
    return start + " was not reached, since the runs on the way to it fail." + nearest + last_failure;
  case SecantSearch::Verdict::exhausted:
    return start + " was not reached in " + std::to_string(trials.size()) + " trials." + nearest +
           "Give a narrow bracket, or allow more with 'within'.";
  default:
    return start + " cannot be reached: the result levels off or turns back, for " + tried + "." + nearest +
           "If the goal lies elsewhere, give a bracket.";
  }
}
} // namespace eddyheat::design

#include <eddyheat/input/sections/sections.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/format.h>
#include <eddyheat/input/limits.h>
#include <eddyheat/input/syntax/strings.h>

#include <algorithm>
#include <utility>

namespace eddyheat::input
{
namespace
{
const struct TimeEntries : Declaration
{
  TimeEntries()
      : Declaration("Time", Kind::single,
                    "How long the run lasts. `Heat` needs it, and it needs `Heat`, a coil that moves or a `Phasor` "
                    "that is not steady.")
  {
  }

  const Entry &end = declare("End", quantities::time, "", "Required. A time, or `steady state`.");
  const Entry &step = declare("Step", quantities::time, "",
                              "Fixes the step, which is otherwise adaptive. The time error then only warns.");
  const Entry &report_at = declare("Report at", quantities::time, "", "A list of times that are hit exactly.");
  const Entry &stop_when =
      declare("Stop when", {"a comparison", "", Quantity::Scale::si, Quantity::Form::comparisons}, "",
              "A list of conditions, the first of which to come true ends the run: on a probe, as in `surface > 900 "
              "C`, or on a heated region's `mean` or `max`, as in `billet mean < 100 C`.");
  const Entry &scheme = declare_choice("Scheme", {"second order", "implicit Euler"}, "second order",
                                       "The time integrator of heat. In the time domain it is implicit Euler.");
} time_entries;

std::vector<double> read_report_times(Section &section, double end)
{
  // The same time in two units may differ in the last digit.
  const double round_off = 1e-12 * end;
  std::vector<double> times = section.numbers(time_entries.report_at, ranges::not_negative);
  section.warn_of_decimal_comma(time_entries.report_at, "two times");
  for (double &time : times)
    if (time > end + round_off)
      section.refuse(time_entries.report_at, rounded(time, 6) + " s lies after the End at " + rounded(end, 6) + " s",
                     "Remove that time, or end later");
    else if (time > end - round_off)
      time = end;
  boost::sort(times);
  times.erase(std::unique(times.begin(), times.end(), [=](double a, double b) { return b - a <= round_off; }),
              times.end());
  return times;
}

/// A step also ends at each report time.
double steps_implied(const TimeSettings &time)
{
  const auto steps_over = [&](double span) { return std::ceil(span / *time.step * (1 - 1e-9)); };
  double steps = 0, last = 0;
  for (const double report : time.report_at)
    steps += steps_over(report - std::exchange(last, report));
  return steps + steps_over(time.end - last);
}

TimeScheme read_scheme(Section &section, const Case &problem)
{
  if (problem.is_in_time_domain() && !section.has(time_entries.scheme))
    return TimeScheme::implicit_euler;
  const auto scheme = static_cast<TimeScheme>(section.choice(time_entries.scheme));
  if (problem.is_in_time_domain() && scheme != TimeScheme::implicit_euler)
    section.refuse(time_entries.scheme, "in the time domain each step takes its mean loss, by implicit Euler",
                   "Remove it");
  return scheme;
}

/// What a condition can read, by name. Where a probe and a region share a name, the probe comes first.
std::vector<std::pair<std::string, StopCondition>> readings(const Case &problem)
{
  using Reading = StopCondition::Reading;
  std::vector<std::pair<std::string, StopCondition>> all;
  const auto add = [&all](const std::string &name, Reading reading, std::size_t index)
  {
    StopCondition &condition = all.emplace_back(name, StopCondition{}).second;
    condition.reading = reading;
    condition.index = static_cast<int>(index);
  };
  for (std::size_t i = 0; i < problem.probes.size(); ++i)
    add(problem.probes[i].name, Reading::probe, i);
  for (const std::string word : {"", " max", " maximum", " mean"})
    for (std::size_t i = 0; i < problem.heat->regions.size(); ++i)
      add(problem.regions[problem.heat->regions[i]].name + word, word == " mean" ? Reading::mean : Reading::maximum, i);
  return all;
}

StopCondition find_reading(const Section &section, const std::string &name, const Case &problem)
{
  for (const auto &[known, condition] : readings(problem))
    if (known == name)
      return condition;
  if (const std::size_t space = name.rfind(' '); space != std::string::npos)
    for (const auto &[known, condition] : readings(problem))
      if (condition.reading != StopCondition::Reading::probe &&
          known == name.substr(0, space) + lower_case(name.substr(space)))
        return condition;
  for (const Region &region : problem.regions)
    for (const char *word : {"", " max", " maximum", " mean"})
      if (name == region.name + word)
        section.refuse(time_entries.stop_when, "the region " + quote(region.name) + " is not heated",
                       "Add it to Heat/Regions, or name another");
  if (name.find_first_of("<>") != std::string::npos)
    section.refuse(time_entries.stop_when, "a condition has several comparisons, but it is no formula, and has no '&&'",
                   "Give one, as in 'surface > 900 C'; of several with commas between them, the first ends the run");
  section.refuse(time_entries.stop_when, quote(name) + " is neither a probe nor a heated region's mean or max",
                 suggestion(name, mapped(readings(problem), [](const auto &reading) { return reading.first; }),
                            "Write it as in 'surface > 900 C' or 'billet mean < 100 C'"));
}

StopCondition read_condition(const Section &section, const std::string &text, const Case &problem)
{
  const std::size_t sign = text.find_last_of("<>");
  if (sign == std::string::npos || sign == 0)
    section.refuse(time_entries.stop_when, quote(text) + " is not a comparison",
                   "Write it as in 'surface > 900 C' or 'billet mean < 100 C'");
  StopCondition condition = find_reading(section, normalise_spaces(text.substr(0, sign)), problem);
  condition.origin = section.origin(time_entries.stop_when);
  condition.text = text;
  condition.rising = text[sign] == '>';
  const std::string bound = normalise_spaces(text.substr(sign + (text[sign + 1] == '=' ? 2 : 1)));
  condition.temperature = to_si(bound, quantities::temperature, ranges::temperature, condition.origin);
  return condition;
}
} // namespace

const Declaration &time_section = time_entries;

void read_time(Section &section, Case &problem)
{
  TimeSettings &time = problem.time;
  time.origin = section.origin(section.has(time_entries.step) ? time_entries.step : time_entries.end);
  time.scheme = read_scheme(section, problem);
  time.steady = lower_case(section.text(time_entries.end)) == "steady state";
  if (time.steady)
  {
    section.forbid(time_entries.step, "a steady state");
    section.forbid(time_entries.report_at, "a steady state");
    section.forbid(time_entries.stop_when, "a steady state");
    return;
  }
  if (!parse_measure(section.text(time_entries.end)))
    section.refuse(time_entries.end, quote(section.text(time_entries.end)) + " is not a time",
                   "Give a time, or 'steady state'");
  time.end = section.number(time_entries.end, ranges::positive);
  time.step = section.number_if_given(time_entries.step, ranges::positive);
  if (section.has(time_entries.report_at))
    time.report_at = read_report_times(section, time.end);
  if (time.step && steps_implied(time) > limits::steps)
    section.refuse(time_entries.step,
                   "it takes " + rounded(steps_implied(time), 7) + " steps to the End, more than " +
                       limits::stated(limits::steps, "steps"),
                   "Check the units of both, or remove it for adaptive steps");
}

void read_stop_conditions(Section &section, Case &problem)
{
  if (!problem.heat)
    section.forbid(time_entries.stop_when, "a run without heat");
  if (section.has(time_entries.stop_when))
    for (const std::string &text : section.list(time_entries.stop_when))
      problem.time.stop_when.push_back(read_condition(section, text, problem));
}
} // namespace eddyheat::input

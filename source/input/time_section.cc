#include <eddyheat/input/sections.h>

#include <eddyheat/base/format.h>
#include <eddyheat/input/words.h>

#include <algorithm>

namespace eddyheat::input
{
namespace
{
const struct TimeEntries : Declaration
{
  TimeEntries() : Declaration("Time", Kind::single, "How long heat is followed. `Heat` needs it, and it needs `Heat`.")
  {
  }

  const Entry &end = declare("End", quantities::time, "", "Required. A time, or `steady state`.");
  const Entry &step = declare("Step", quantities::time, "",
                              "Fixes the step, which is otherwise adaptive. The time error then only warns.");
  const Entry &report_at = declare("Report at", quantities::time, "", "A list of times that are hit exactly.");
  const Entry &scheme =
      declare_choice("Scheme", {"second order", "implicit Euler"}, "second order", "The time integrator.");
} time_entries;

std::vector<double> read_report_times(Section &section, double end)
{
  // The same time in two units may differ in the last digit.
  const double round_off = 1e-12 * end;
  std::vector<double> times = section.numbers(time_entries.report_at, ranges::not_negative);
  for (double &time : times)
    if (time > end + round_off)
      section.refuse(time_entries.report_at, rounded(time, 6) + " s lies after the End at " + rounded(end, 6) + " s",
                     "Remove that time, or end later");
    else if (time > end - round_off)
      time = end;
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end(), [=](double a, double b) { return b - a <= round_off; }),
              times.end());
  return times;
}
} // namespace

const Declaration &time_section()
{
  return time_entries;
}

void read_time(Section &section, Case &problem)
{
  TimeSettings &time = problem.time;
  time.origin = section.origin(section.has(time_entries.step) ? time_entries.step : time_entries.end);
  time.scheme = static_cast<TimeScheme>(section.choice(time_entries.scheme));
  time.steady = lower_case(section.text(time_entries.end)) == "steady state";
  if (time.steady)
  {
    section.forbid(time_entries.step, "a steady state");
    section.forbid(time_entries.report_at, "a steady state");
    return;
  }
  if (!parse_measure(section.text(time_entries.end)))
    section.refuse(time_entries.end, quote(section.text(time_entries.end)) + " is not a time",
                   "Give a time, or 'steady state'");
  time.end = section.number(time_entries.end, ranges::positive);
  time.step = section.number_if_given(time_entries.step, ranges::positive);
  if (section.has(time_entries.report_at))
    time.report_at = read_report_times(section, time.end);
}
} // namespace eddyheat::input

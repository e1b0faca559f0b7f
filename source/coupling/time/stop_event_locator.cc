#include <eddyheat/coupling/time/stop_event_locator.h>

#include <eddyheat/base/byte_archive.h>

namespace eddyheat
{
StopEventLocator::StopEventLocator(const Case &problem, const TemperatureFunctionals::Readings &at_start, double slack)
    : conditions(problem.time.stop_when), slack(slack), last{0, margins_of(at_start)}
{
}

std::vector<double> StopEventLocator::margins_of(const TemperatureFunctionals::Readings &readings) const
{
  std::vector<double> margins;
  for (const StopCondition &condition : conditions)
  {
    const std::vector<double> &kind = condition.reading == StopCondition::Reading::probe  ? readings.probes
                                      : condition.reading == StopCondition::Reading::mean ? readings.means
                                                                                          : readings.maxima;
    margins.push_back((condition.rising ? 1 : -1) * (kind[condition.index] - condition.temperature));
  }
  return margins;
}

double StopEventLocator::aim() const
{
  double earliest = HUGE_VAL;
  for (std::size_t i = 0; beyond && i < conditions.size(); ++i)
    if (const double short_by = -weight * last.margins[i]; last.margins[i] < -slack && beyond->margins[i] > slack)
      earliest =
          std::min(earliest, last.time + (beyond->time - last.time) * short_by / (short_by + beyond->margins[i]));
  return earliest;
}

bool StopEventLocator::has_overshot(double time, const TemperatureFunctionals::Readings &readings)
{
  const std::vector<double> margins = margins_of(readings);
  // A reading that jumps, as on a fixed temperature, cannot be caught in between.
  if (time - last.time < 1e-7 * time)
    return false;
  for (std::size_t i = 0; i < margins.size(); ++i)
    if (last.margins[i] < -slack && margins[i] > slack)
    {
      // As in the Illinois rule, so that the secant does not creep in from one side.
      weight = beyond ? 0.7 * weight : 1;
      beyond = {time, margins};
      return true;
    }
  return false;
}

const StopCondition *StopEventLocator::reached(const TemperatureFunctionals::Readings &readings) const
{
  const std::vector<double> margins = margins_of(readings);
  for (std::size_t i = 0; i < margins.size(); ++i)
    if (last.margins[i] < -slack && margins[i] >= -slack)
      return &conditions[i];
  return nullptr;
}

void StopEventLocator::advance(double time, const TemperatureFunctionals::Readings &readings)
{
  const bool was_aimed = time >= aim();
  last = {time, margins_of(readings)};
  weight = 1;
  // What a longer step saw is only a guide: after two that fall short of it, look again.
  if (was_aimed && ++short_falls == 2)
  {
    beyond.reset();
    short_falls = 0;
  }
}

/// The bracket's upper end only saves a step, and is left out.
void serialize(ByteArchive &ar, StopEventLocator &locator)
{
  ar(locator.last.time, locator.last.margins);
}
} // namespace eddyheat

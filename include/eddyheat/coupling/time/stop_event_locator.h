#pragma once

#include <eddyheat/heat/temperature_functionals.h>

namespace eddyheat
{
/// Finds the time at which the first of the `Stop when` conditions comes true. One that is true at the start counts
/// only after it has been false.
class StopEventLocator
{
public:
  /// A reading within `slack` kelvin of its temperature has reached it.
  StopEventLocator(const Case &problem, const TemperatureFunctionals::Readings &at_start, double slack);

  /// Where the next step should end at the latest.
  double aim() const;

  /// Whether a step to that time has gone too far. If so, aim() is earlier from now on.
  bool has_overshot(double time, const TemperatureFunctionals::Readings &readings);

  /// The condition that these readings meet, if any.
  const StopCondition *reached(const TemperatureFunctionals::Readings &readings) const;

  /// Takes a step that stands.
  void advance(double time, const TemperatureFunctionals::Readings &readings);

private:
  friend void serialize(ByteArchive &ar, StopEventLocator &locator);

  /// How far each reading is past its temperature.
  struct Sample
  {
    double time = 0;
    std::vector<double> margins;
  };

  std::vector<double> margins_of(const TemperatureFunctionals::Readings &readings) const;

  const std::vector<StopCondition> &conditions;
  double slack;
  Sample last;
  std::optional<Sample> beyond;
  double weight = 1; ///< of `last` in the secant
  int short_falls = 0;
};
} // namespace eddyheat

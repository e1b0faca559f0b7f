#include <eddyheat/coupling/control/overshoot.h>

#include <eddyheat/base/byte_archive.h>
#include <eddyheat/base/format.h>

namespace eddyheat
{
void Overshoot::advance(const Case &problem, double time, const std::vector<double> &before,
                        const std::vector<double> &after)
{
  for (const Coil &coil : problem.coils)
    // A probe that merely cools more slowly than its set temperature falls does not overshoot.
    if (const std::optional<Hold> &hold = coil.hold; hold && after[hold->probe] > before[hold->probe])
      if (const double above = after[hold->probe] - hold->temperature({room_temperature, time}); above > excess)
      {
        excess = above;
        temperature = after[hold->probe];
        time_of_it = time;
      }
}

void Overshoot::report(const Case &problem, Recorder &recorder) const
{
  for (const Coil &coil : problem.coils)
    if (coil.hold && excess > problem.heat->tolerance)
      recorder.warn(describe(coil.hold->origin,
                             "at " + rounded(time_of_it, 6) + " s the probe has overshot to " +
                                 rounded(temperature - zero_celsius, 4) +
                                 " C, by heat that the source could no longer take back",
                             "Hold a probe nearer to the skin, or drive less hard"));
}

void serialize(ByteArchive &ar, Overshoot &overshoot)
{
  ar(overshoot.excess, overshoot.temperature, overshoot.time_of_it);
}
} // namespace eddyheat

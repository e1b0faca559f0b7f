#include <eddyheat/field/excitation.h>

namespace eddyheat
{
bool Excitation::asks(int coil) const
{
  for (int listed = 0; listed < n_listed(); ++listed)
    if (amplitudes[listed * n_coils() + coil] != 0)
      return true;
  return false;
}

double Excitation::delivered(int coil, int listed) const
{
  return is_shut_off(coil) ? 0 : amplitudes[listed * n_coils() + coil];
}

bool Excitation::is_off() const
{
  for (int coil = 0; coil < n_coils(); ++coil)
    if (asks(coil) && !is_shut_off(coil))
      return false;
  return true;
}

bool Excitation::operator==(const Excitation &other) const
{
  return amplitudes == other.amplitudes && held_power == other.held_power && held_coil == other.held_coil &&
         frequencies == other.frequencies && shifts == other.shifts;
}

Excitation excitation_at(const Case &problem, double time)
{
  const Conditions at{room_temperature, time};
  Excitation excitation;
  if (!problem.electromagnetics)
    return excitation;
  excitation.frequencies.clear();
  for (const Property &frequency : problem.electromagnetics->frequencies)
  {
    for (const Coil &coil : problem.coils)
      excitation.amplitudes.push_back(coil.amplitudes[excitation.frequencies.size()](at));
    excitation.frequencies.push_back(frequency(at));
  }
  for (std::size_t c = 0; c < problem.coils.size(); ++c)
    if (problem.coils[c].hold)
      excitation.held_coil = static_cast<int>(c);
  excitation.shifts = mapped(problem.motions, [time](const Motion &motion) { return motion.shift(time); });
  return excitation;
}
} // namespace eddyheat

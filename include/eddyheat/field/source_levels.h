#pragma once

#include <eddyheat/field/circuit.h>

namespace eddyheat
{
/// A source that is on. It has one real level, to which all coils' states answer linearly: the magnitude of its
/// current or of its voltage.
struct Source
{
  int coil = 0;
  double target = 0;                ///< the magnitude of its drive: peak A, peak V or W
  Complex direction = 1;            ///< the phasor, of magnitude 1, that its level multiplies
  bool level_is_voltage = false;    ///< else it is a current
  double held_power = HUGE_VAL;     ///< W
  double known_current = 0;         ///< peak A: where a tangent was taken, and so is true
  std::vector<CoilState> per_level; ///< the change of all coils' states
};

/// Raises each source until it meets its drive or a limit, from the states `at_rest` that the coils have with all
/// levels 0. Throws RunError if a level has no bound, or if they do not settle.
std::vector<CoilState> settle_levels(const std::vector<Coil> &coils, const std::vector<Source> &sources,
                                     const std::vector<CoilState> &at_rest);
} // namespace eddyheat

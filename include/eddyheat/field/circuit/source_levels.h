#pragma once

#include <eddyheat/field/circuit/circuit.h>

namespace eddyheat
{
/// An active source. All coils' states are linear in its one real level: the magnitude of its current or voltage.
struct Source
{
  struct Bounds
  {
    double current, voltage, power, held_power; ///< √2 times the rms A and V, and W
  };

  int coil = 0;
  std::vector<int> ports;        ///< those that count towards its drive and its limits
  double target = 0;             ///< the magnitude of its drive: peak A, peak V or W
  Complex direction = 1;         ///< the phasor that its level multiplies at the first tone
  bool level_is_voltage = false; ///< else it is a current
  Bounds bounds{};
  double known_level = 0;           ///< where a tangent was taken, and so is true
  std::vector<CoilState> per_level; ///< the change of all ports' states
};

/// Raises each source until it meets its drive or a limit, from the states `at_rest` that the coils have with all
/// levels 0. Throws RunError if a level has no bound, or if they do not settle.
std::vector<CoilState> settle_levels(const std::vector<Coil> &coils, const std::vector<Source> &sources,
                                     const std::vector<CoilState> &at_rest);
} // namespace eddyheat

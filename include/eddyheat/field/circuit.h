#pragma once

#include <eddyheat/input/case.h>

namespace eddyheat
{
/// Peak phasors.
struct CoilState
{
  Complex current = 0;
  Complex voltage = 0;        ///< across the winding
  Complex source_voltage = 0; ///< across the winding and its series elements
};

/// The coils' drives and series elements. The field is linear in the currents, so it is solved for a few patterns of
/// current, and the circuit finds their combination.
class Circuit
{
public:
  /// One number for each coil.
  using PerCoil = std::vector<Complex>;

  explicit Circuit(const Case &problem);

  /// All given currents together, if there are any; then one ampere in each coil that a voltage drives.
  const std::vector<PerCoil> &patterns() const { return currents; }

  struct Solution
  {
    std::vector<Complex> shares; ///< of each pattern
    std::vector<CoilState> coils;
  };

  /// Takes the windings' voltages under each pattern. Throws RunError if the currents have no bound.
  Solution solve(const std::vector<PerCoil> &voltages) const;

private:
  const std::vector<Coil> &coils;
  PerCoil series_impedances;
  std::vector<PerCoil> currents;
  std::vector<int> voltage_driven;
};
} // namespace eddyheat

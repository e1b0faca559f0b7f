#pragma once

#include <eddyheat/input/case.h>

namespace eddyheat
{
/// What keeps a source below its drive.
enum class Limit
{
  none,
  current,
  voltage,
  power,
  hold
};

/// Peak phasors.
struct CoilState
{
  Complex current = 0;
  Complex voltage = 0;        ///< across the winding
  Complex source_voltage = 0; ///< across the winding and its series elements

  /// The one that binds, and is met exactly. But a source can only lower its output: where that does not help against
  /// what other coils induce, this names a limit that is exceeded.
  Limit limit = Limit::none;
};

/// What the coil's source delivers, W.
inline double source_power(const CoilState &coil)
{
  return (coil.source_voltage * std::conj(coil.current)).real() / 2;
}

/// What the generators are asked for at one time.
struct Demand
{
  std::vector<double> amplitudes;              ///< each coil's Coil::amplitude at that time
  double held_power = HUGE_VAL;                ///< W: a further power limit of the coil that has a Hold
  std::optional<int> held_coil = std::nullopt; ///< that coil

  /// A coil's amplitude, which a held power of 0 makes 0.
  double delivered(int coil) const;

  /// Whether no source delivers anything.
  bool is_off() const;

  bool operator==(const Demand &other) const;
};

/// Throws RunError if a drive has no physical value at that time.
Demand demand_at(const Case &problem, double time);

/// The coils' sources, limits and series elements. Given how the windings' voltages answer to their currents, it finds
/// the currents.
class Circuit
{
public:
  /// One number for each coil.
  using PerCoil = std::vector<Complex>;

  explicit Circuit(const Case &problem);

  /// The coils whose current depends on the field: those with a voltage or power drive, closed through their series
  /// elements, limited or held. If `with_timed`, also those whose given current changes with time. Rising.
  std::vector<int> free_coils(bool with_timed) const;

  /// Each coil's current where the demand alone gives it (current drives, with their phase, limits ignored), else 0.
  PerCoil given_currents(const Demand &demand) const;

  /// The windings' voltages as a real-affine function of the free coils' currents. It is exact for linear materials,
  /// where by_imaginary = j by_real, and the tangent for saturating ones.
  struct Response
  {
    std::vector<int> free;      ///< from free_coils()
    PerCoil currents, voltages; ///< one state

    /// For each free coil, the change of all windings' voltages per ampere added to that part of its current.
    std::vector<PerCoil> by_real, by_imaginary;
  };

  /// Coils that are not free keep Response::currents. While its source is on, the resonant coil counts as exactly
  /// tuned whatever the frequency, so that its source voltage and current both have its phase. Throws RunError if a
  /// current has no bound, or if the sources do not settle.
  std::vector<CoilState> solve(const Response &response, const Demand &demand, double angular_frequency) const;

private:
  const std::vector<Coil> &coils;
  std::optional<int> resonant_coil;
};
} // namespace eddyheat

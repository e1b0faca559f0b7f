#pragma once

#include <eddyheat/field/excitation.h>

namespace eddyheat
{
/// The active limit that keeps a source below its set value.
enum class Limit
{
  none,
  current,
  voltage,
  power,
  hold
};

/// Peak phasors of one coil at one tone, which is a port, in A and V.
struct CoilState
{
  Complex current = 0;        ///< in the winding
  Complex voltage = 0;        ///< across the winding
  Complex source_voltage = 0; ///< across the winding and its series elements
  Complex source_current = 0; ///< the winding's and the parallel capacitor's

  /// At the first tone: the one that binds, and is met exactly. But a source can only lower its output: where that does
  /// not help against what other coils induce, this names a limit that is exceeded.
  Limit limit = Limit::none;
};

constexpr std::array<Complex CoilState::*, 4> coil_phasors{&CoilState::current, &CoilState::voltage,
                                                           &CoilState::source_voltage, &CoilState::source_current};

/// What the coil's source delivers, W.
inline double source_power(const CoilState &coil)
{
  return (coil.source_voltage * std::conj(coil.source_current)).real() / 2;
}

/// Of all those windings together, VA.
double apparent_power(const std::vector<CoilState> &ports);

/// A source's rms current and voltage over those of the tones alone, which leave out a waveform's higher harmonics.
struct RmsFactors
{
  double current = 1, voltage = 1;
};

/// The external circuit: the coils' sources, limits, resistors and capacitors. It solves for the currents, given the
/// windings' voltage-current response.
class Circuit
{
public:
  /// One number for each coil at the first tone, then at the others.
  using PerPort = std::vector<Complex>;

  explicit Circuit(const Case &problem, std::vector<FrequencyComponent> tones = {FrequencyComponent()});

  /// The coils whose current depends on the field: those with a voltage or power drive, closed through their circuit,
  /// limited or held. If `with_timed`, also those whose given current changes with time. Rising.
  std::vector<int> free_coils(bool with_timed) const;

  /// Each port's current where the excitation prescribes it (current drives with their phase, without limits), else 0.
  PerPort given_currents(const Excitation &excitation) const;

  /// The windings' voltages as a real-affine function of the free ports' currents. It is exact for linear materials,
  /// where by_imaginary = j by_real, and the tangent for saturating ones.
  struct Response
  {
    std::vector<int> free;      ///< all ports of some coils, among them free_coils(); rising
    PerPort currents, voltages; ///< one state

    /// For each free port, the change of all windings' voltages per ampere added to that part of its current.
    std::vector<PerPort> by_real, by_imaginary;
  };

  /// The capacitors' voltages.
  struct Charges
  {
    PerPort series, parallel;
  };
  Charges charges(const std::vector<CoilState> &ports) const;

  /// An implicit time step: dx/dt is (jω + inverse_step) x minus the history term `past`. In a steady field it is jω x.
  struct Step
  {
    double inverse_step;
    const Charges *past;
  };

  /// Ports that are not free keep Response::currents. While the source of a resonant series circuit is on at a single
  /// tone, that counts as exactly tuned whatever the frequency, so that its source voltage and current both have its
  /// phase. Throws RunError if a current has no bound, or if the sources do not settle.
  std::vector<CoilState> solve(const Response &response, const Excitation &excitation,
                               const Step &step = {0, nullptr}) const;

  /// Of each coil. The limits allow for them.
  std::vector<RmsFactors> rms_factors;

private:
  Complex drive(int port, const Excitation &excitation) const;

  const std::vector<Coil> &coils;
  std::vector<FrequencyComponent> tones;
  std::optional<int> resonant_coil;
};

/// The factor jω + inverse_step of a tone's time derivative, without its history term, in 1/s.
inline Complex rate_of(const FrequencyComponent &tone, const Excitation &excitation, double inverse_step)
{
  return {inverse_step, 2 * pi * tone.order * excitation.frequencies[tone.listed]};
}
} // namespace eddyheat

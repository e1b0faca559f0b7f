#include <eddyheat/field/circuit/circuit.h>

#include <eddyheat/field/circuit/source_levels.h>
#include <eddyheat/linalg/blas.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
using PerPort = Circuit::PerPort;

/// The windings with their resistors and capacitors, as a real-linear network. Each free port's source feeds a current
/// or a voltage.
class Network
{
public:
  /// `rates` are those of the tones.
  Network(const std::vector<Coil> &coils, const Circuit::Response &response, std::vector<Complex> rates,
          const Circuit::Charges *past, std::optional<int> tuned)
      : coils(coils), response(response), n_ports(response.currents.size()), rates(std::move(rates)), past(past),
        tuned(tuned)
  {
    for (const int port : response.free)
      if (is_voltage_fed(port) || coil_of(port).parallel_capacitance)
        unknown_ports.push_back(port);
    factorize();
  }

  bool is_voltage_fed(int port) const { return coil_of(port).drive == Drive::voltage && tuned != port; }

  /// With nothing fed to the free ports.
  std::vector<CoilState> at_rest() const
  {
    PerPort fed = response.currents, offsets = response.voltages;
    for (const int port : response.free)
      fed[port] = 0;
    const PerPort induced = induced_by(response.currents);
    for (std::size_t port = 0; port < n_ports; ++port)
      offsets[port] -= induced[port];
    return solve(fed, {offsets, past});
  }

  /// The change that comes of feeding more to free ports.
  std::vector<CoilState> change_by(const PerPort &fed) const { return solve(fed, {PerPort(n_ports), nullptr}); }

private:
  /// What is there without a current in the free ports.
  struct Offsets
  {
    PerPort voltages; ///< of the windings
    const Circuit::Charges *past;
  };

  const Coil &coil_of(std::size_t port) const { return coils[port % coils.size()]; }
  Complex CoilState::*fed_at(int port) const
  {
    return is_voltage_fed(port) ? &CoilState::source_voltage : &CoilState::source_current;
  }

  PerPort induced_by(const PerPort &currents) const
  {
    PerPort voltages(n_ports);
    for (std::size_t k = 0; k < response.free.size(); ++k)
      if (const Complex &current = currents[response.free[k]]; current != 0.0)
        for (std::size_t port = 0; port < n_ports; ++port)
          voltages[port] +=
              current.real() * response.by_real[k][port] + current.imag() * response.by_imaginary[k][port];
    return voltages;
  }

  CoilState state_of(std::size_t port, Complex current, Complex voltage, const Circuit::Charges *earlier) const
  {
    const Coil &coil = coil_of(port);
    const Complex rate = rates[port / coils.size()], inner = voltage + coil.resistance * current;
    CoilState state{current, voltage, inner, current};
    if (coil.parallel_capacitance)
      state.source_current +=
          *coil.parallel_capacitance * (rate * inner - (earlier != nullptr ? earlier->parallel[port] : 0));
    state.source_voltage += coil.load_resistance * state.source_current;
    if (coil.series_capacitance)
      state.source_voltage +=
          (state.source_current / *coil.series_capacitance + (earlier != nullptr ? earlier->series[port] : 0)) / rate;
    return state;
  }

  std::vector<CoilState> states_of(const PerPort &currents, const Offsets &offsets) const
  {
    const PerPort induced = induced_by(currents);
    std::vector<CoilState> states;
    for (std::size_t port = 0; port < n_ports; ++port)
      states.push_back(state_of(port, currents[port], offsets.voltages[port] + induced[port], offsets.past));
    if (tuned)
    {
      const Complex direction = std::polar(1.0, coils[*tuned].phase);
      Complex &voltage = states[*tuned].source_voltage;
      const double in_phase = (voltage * std::conj(direction)).real();

      // What round-off leaves of the reactive part must not pass for a resistance.
      voltage = std::abs(in_phase) > 1e-12 * std::abs(voltage) ? in_phase * direction : 0;
    }
    return states;
  }

  /// How what is fed answers the unknown currents, with real and imaginary parts as rows and columns of their own.
  void factorize()
  {
    const std::size_t n = 2 * unknown_ports.size();
    for (std::size_t column = 0; column < n; ++column)
    {
      PerPort currents(n_ports);
      currents[unknown_ports[column / 2]] = column % 2 == 0 ? Complex(1, 0) : Complex(0, 1);
      const std::vector<CoilState> states = states_of(currents, {PerPort(n_ports), nullptr});
      for (const int port : unknown_ports)
      {
        const Complex fed = states[port].*fed_at(port);
        factors.insert(factors.end(), {fed.real(), fed.imag()});
      }
    }
    if (const int singular = blas::factorise_lu(factors, pivots); singular >= 0)
    {
      const Coil &coil = coil_of(unknown_ports[singular / 2]);
      throw RunError(describe(
          coil.origin, "the circuit of the coil '" + coil.name + "' has no impedance, so its current has no bound",
          "Give it a Resistance"));
    }
  }

  std::vector<CoilState> solve(const PerPort &fed, const Offsets &offsets) const
  {
    PerPort currents = fed;
    for (const int port : unknown_ports)
      currents[port] = 0;
    std::vector<CoilState> states = states_of(currents, offsets);

    PerPort unknown = mapped(unknown_ports, [&](int port) { return fed[port] - states[port].*fed_at(port); });
    blas::solve_lu(factors, pivots, reinterpret_cast<double *>(unknown.data()));
    for (std::size_t i = 0; i < unknown_ports.size(); ++i)
      currents[unknown_ports[i]] = unknown[i];

    states = states_of(currents, offsets);
    for (const int port : unknown_ports)
      states[port].*fed_at(port) = fed[port];
    return states;
  }

  const std::vector<Coil> &coils;
  const Circuit::Response &response;
  std::size_t n_ports;
  std::vector<Complex> rates;
  const Circuit::Charges *past;
  std::optional<int> tuned;
  std::vector<int> unknown_ports; ///< those whose winding's current is not what is fed
  std::vector<double> factors;
  std::vector<int> pivots;
};

bool answers_to_the_field(const Coil &coil)
{
  return coil.drive == Drive::voltage || coil.drive == Drive::power || coil.hold || coil.parallel_capacitance ||
         std::isfinite(std::min({coil.most_current, coil.most_voltage, coil.most_power}));
}

/// The sets of listed frequencies that rise and fall together in a coil. Each power of a list is a source of its own.
std::vector<std::vector<int>> joint_frequencies(const Coil &coil, int index, const Excitation &excitation)
{
  std::vector<std::vector<int>> sets;
  for (int listed = 0; listed < excitation.n_listed(); ++listed)
    if (excitation.delivered(index, listed) != 0)
      (sets.empty() || coil.drive == Drive::power ? sets.emplace_back() : sets.back()).push_back(listed);
  return sets;
}
} // namespace

double apparent_power(const std::vector<CoilState> &ports)
{
  return sum_over(ports, [](const CoilState &port) { return std::abs(port.current * port.voltage) / 2; });
}

Circuit::Circuit(const Case &problem, std::vector<FrequencyComponent> tones)
    : rms_factors(problem.coils.size()), coils(problem.coils), tones(std::move(tones)),
      resonant_coil(problem.electromagnetics->resonant_coil)
{
}

std::vector<int> Circuit::free_coils(bool with_timed) const
{
  const auto is_timed = [](const Property &amplitude) { return amplitude.depends_on(Variable::time); };
  std::vector<int> free;
  for (int c = 0; c < static_cast<int>(coils.size()); ++c)
    if (answers_to_the_field(coils[c]) || (with_timed && any_of(coils[c].amplitudes, is_timed)))
      free.push_back(c);
  return free;
}

/// In the time domain the excitation holds the instantaneous values.
Complex Circuit::drive(int port, const Excitation &excitation) const
{
  const int index = port % excitation.n_coils();
  const FrequencyComponent &tone = tones[port / excitation.n_coils()];
  const double amplitude = excitation.delivered(index, tone.listed);
  if (tone.is_instantaneous())
    return amplitude;
  return amplitude * coils[index].waveform.harmonic(tone.order) * std::polar(1.0, tone.order * coils[index].phase);
}

PerPort Circuit::given_currents(const Excitation &excitation) const
{
  PerPort currents(tones.size() * coils.size());
  for (int port = 0; port < static_cast<int>(currents.size()); ++port)
    if (coils[port % coils.size()].drive == Drive::current)
      currents[port] = drive(port, excitation);
  return currents;
}

Circuit::Charges Circuit::charges(const std::vector<CoilState> &ports) const
{
  Charges result;
  for (std::size_t port = 0; port < ports.size(); ++port)
  {
    const Coil &coil = coils[port % coils.size()];
    const CoilState &state = ports[port];
    result.parallel.push_back(state.voltage + coil.resistance * state.current);
    result.series.push_back(state.source_voltage - coil.load_resistance * state.source_current -
                            result.parallel.back());
  }
  return result;
}

std::vector<CoilState> Circuit::solve(const Response &response, const Excitation &excitation, const Step &step) const
{
  const bool is_tuned = resonant_coil && excitation.delivered(*resonant_coil) != 0 && tones.size() == 1 &&
                        coils[*resonant_coil].series_capacitance && coils[*resonant_coil].waveform.is_sine();
  const auto rates = mapped(tones, [&](const auto &tone) { return rate_of(tone, excitation, step.inverse_step); });
  const Network network(coils, response, rates, step.past, is_tuned ? resonant_coil : std::nullopt);

  const int n_coils = excitation.n_coils();
  const auto source_of = [&](int c, const std::vector<int> &joint)
  {
    Source source;
    source.coil = c;
    double whole = 0;
    for (const int listed : joint)
      source.target = std::hypot(source.target, excitation.delivered(c, listed));
    for (int listed = 0; listed < excitation.n_listed(); ++listed)
      whole += excitation.delivered(c, listed);
    const bool is_power = coils[c].drive == Drive::power;
    PerPort fed(response.currents.size());
    double fed_squares = 0, known_squares = 0;
    for (int port = c; port < static_cast<int>(fed.size()); port += n_coils)
    {
      const bool is_own = contains(joint, tones[port / n_coils].listed);
      if (is_own || !is_power)
        source.ports.push_back(port);
      fed[port] = is_own ? drive(port, excitation) / source.target : 0;
      fed_squares += std::norm(fed[port]);
      known_squares += is_own ? std::norm(response.currents[port]) : 0;
    }
    const double share = is_power ? source.target / whole : 1;
    source.direction = fed[c];
    source.level_is_voltage = network.is_voltage_fed(c);
    source.bounds = {coils[c].most_current / rms_factors[c].current, coils[c].most_voltage / rms_factors[c].voltage,
                     share * coils[c].most_power, excitation.held_coil == c ? share * excitation.held_power : HUGE_VAL};
    source.known_level = std::sqrt(known_squares / fed_squares);
    source.per_level = network.change_by(fed);
    return source;
  };

  std::vector<CoilState> at_rest = network.at_rest();
  std::vector<Source> sources;
  for (const int c : response.free)
  {
    if (c >= n_coils)
      break;
    const std::vector<std::vector<int>> sets = joint_frequencies(coils[c], c, excitation);
    for (const std::vector<int> &joint : sets)
      sources.push_back(source_of(c, joint));
    if (sets.empty() && excitation.asks(c))
      at_rest[c].limit = Limit::hold;
  }
  return settle_levels(coils, sources, at_rest);
}
} // namespace eddyheat

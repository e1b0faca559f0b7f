#include <eddyheat/field/circuit.h>

#include <eddyheat/field/source_levels.h>

#include <boost/numeric/ublas/lu.hpp>
#include <boost/numeric/ublas/matrix.hpp>

#include <algorithm>

namespace eddyheat
{
namespace
{
namespace ublas = boost::numeric::ublas;
using PerCoil = Circuit::PerCoil;

/// The windings with their series elements, as a real-linear network. Each free coil is fed a current or a voltage.
class Network
{
public:
  Network(const std::vector<Coil> &coils, const Circuit::Response &response, double angular_frequency,
          std::optional<int> tuned)
      : coils(coils), response(response), tuned(tuned), pivots(0)
  {
    for (const Coil &coil : coils)
      series_impedances.emplace_back(coil.resistance + coil.load_resistance,
                                     coil.series_capacitance ? -1 / (angular_frequency * *coil.series_capacitance) : 0);
    for (const int c : response.free)
      if (coils[c].drive == Drive::voltage && tuned != c)
        voltage_fed.push_back(c);
    factorize();
  }

  bool is_voltage_fed(int coil) const { return std::count(voltage_fed.begin(), voltage_fed.end(), coil) > 0; }

  /// With nothing fed to the free coils.
  std::vector<CoilState> at_rest() const
  {
    PerCoil fed = response.currents, offsets = response.voltages;
    for (const int c : response.free)
      fed[c] = 0;
    const PerCoil induced = induced_by(response.currents);
    for (std::size_t c = 0; c < coils.size(); ++c)
      offsets[c] -= induced[c];
    return solve(fed, offsets);
  }

  /// The change that comes of feeding `phasor` to one free coil.
  std::vector<CoilState> change_by(int coil, const Complex &phasor) const
  {
    PerCoil fed(coils.size());
    fed[coil] = phasor;
    return solve(fed, PerCoil(coils.size()));
  }

private:
  PerCoil induced_by(const PerCoil &currents) const
  {
    PerCoil voltages(coils.size());
    for (std::size_t k = 0; k < response.free.size(); ++k)
    {
      const Complex &current = currents[response.free[k]];
      for (std::size_t c = 0; c < coils.size(); ++c)
        voltages[c] += current.real() * response.by_real[k][c] + current.imag() * response.by_imaginary[k][c];
    }
    return voltages;
  }

  /// `offsets` are the windings' voltages without a current in the free coils.
  std::vector<CoilState> states_of(const PerCoil &currents, const PerCoil &offsets) const
  {
    const PerCoil induced = induced_by(currents);
    std::vector<CoilState> states;
    for (std::size_t c = 0; c < coils.size(); ++c)
    {
      const Complex voltage = offsets[c] + induced[c];
      states.push_back({currents[c], voltage, voltage + series_impedances[c] * currents[c]});
    }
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

  /// The voltage-fed coils' impedances, with real and imaginary parts as rows and columns of their own.
  void factorize()
  {
    const std::size_t n = 2 * voltage_fed.size();
    factors.resize(n, n, false);
    for (std::size_t column = 0; column < n; ++column)
    {
      PerCoil currents(coils.size());
      currents[voltage_fed[column / 2]] = column % 2 == 0 ? Complex(1, 0) : Complex(0, 1);
      const std::vector<CoilState> states = states_of(currents, PerCoil(coils.size()));
      for (std::size_t i = 0; i < voltage_fed.size(); ++i)
      {
        factors(2 * i, column) = states[voltage_fed[i]].source_voltage.real();
        factors(2 * i + 1, column) = states[voltage_fed[i]].source_voltage.imag();
      }
    }
    pivots = ublas::permutation_matrix<std::size_t>(n);
    if (const std::size_t singular_row = ublas::lu_factorize(factors, pivots); singular_row != 0)
    {
      const Coil &coil = coils[voltage_fed[(singular_row - 1) / 2]];
      throw RunError(describe(
          coil.origin, "the circuit of the coil '" + coil.name + "' has no impedance, so its current has no bound",
          "Give it a Resistance"));
    }
  }

  std::vector<CoilState> solve(const PerCoil &fed, const PerCoil &offsets) const
  {
    PerCoil currents = fed;
    for (const int c : voltage_fed)
      currents[c] = 0;
    std::vector<CoilState> states = states_of(currents, offsets);

    ublas::vector<double> unknown(2 * voltage_fed.size());
    for (std::size_t i = 0; i < voltage_fed.size(); ++i)
    {
      const Complex missing = fed[voltage_fed[i]] - states[voltage_fed[i]].source_voltage;
      unknown(2 * i) = missing.real();
      unknown(2 * i + 1) = missing.imag();
    }
    ublas::lu_substitute(factors, pivots, unknown);
    for (std::size_t i = 0; i < voltage_fed.size(); ++i)
      currents[voltage_fed[i]] = {unknown(2 * i), unknown(2 * i + 1)};

    states = states_of(currents, offsets);
    for (const int c : voltage_fed)
      states[c].source_voltage = fed[c];
    return states;
  }

  const std::vector<Coil> &coils;
  const Circuit::Response &response;
  std::optional<int> tuned;
  PerCoil series_impedances;
  std::vector<int> voltage_fed;
  ublas::matrix<double> factors;
  ublas::permutation_matrix<std::size_t> pivots;
};

bool answers_to_the_field(const Coil &coil)
{
  return coil.drive == Drive::voltage || coil.drive == Drive::power || coil.hold ||
         std::isfinite(std::min({coil.most_current, coil.most_voltage, coil.most_power}));
}
} // namespace

double Demand::delivered(int coil) const
{
  return held_coil == coil && held_power <= 0 ? 0 : amplitudes[coil];
}

bool Demand::is_off() const
{
  for (int coil = 0; coil < static_cast<int>(amplitudes.size()); ++coil)
    if (delivered(coil) != 0)
      return false;
  return true;
}

bool Demand::operator==(const Demand &other) const
{
  return amplitudes == other.amplitudes && held_power == other.held_power && held_coil == other.held_coil;
}

Demand demand_at(const Case &problem, double time)
{
  Conditions at;
  at.time = time;
  Demand demand;
  for (const Coil &coil : problem.coils)
  {
    if (coil.hold)
      demand.held_coil = static_cast<int>(demand.amplitudes.size());
    demand.amplitudes.push_back(coil.amplitude(at));
  }
  return demand;
}

Circuit::Circuit(const Case &problem) : coils(problem.coils), resonant_coil(problem.electromagnetics->resonant_coil) {}

std::vector<int> Circuit::free_coils(bool with_timed) const
{
  std::vector<int> free;
  for (int c = 0; c < static_cast<int>(coils.size()); ++c)
    if (answers_to_the_field(coils[c]) || (with_timed && coils[c].amplitude.depends_on(Variable::time)))
      free.push_back(c);
  return free;
}

PerCoil Circuit::given_currents(const Demand &demand) const
{
  PerCoil currents(coils.size());
  for (int c = 0; c < static_cast<int>(coils.size()); ++c)
    if (coils[c].drive == Drive::current)
      currents[c] = demand.delivered(c) * std::polar(1.0, coils[c].phase);
  return currents;
}

std::vector<CoilState> Circuit::solve(const Response &response, const Demand &demand, double angular_frequency) const
{
  const bool is_tuned = resonant_coil && demand.delivered(*resonant_coil) != 0;
  const Network network(coils, response, angular_frequency, is_tuned ? resonant_coil : std::nullopt);

  std::vector<CoilState> at_rest = network.at_rest();
  std::vector<Source> sources;
  for (const int c : response.free)
    if (const double amplitude = demand.delivered(c); amplitude != 0)
    {
      const Complex direction = std::copysign(1.0, amplitude) * std::polar(1.0, coils[c].phase);
      sources.push_back({c, std::abs(amplitude), direction, network.is_voltage_fed(c),
                         demand.held_coil == c ? demand.held_power : HUGE_VAL, std::abs(response.currents[c]),
                         network.change_by(c, direction)});
    }
    else if (demand.amplitudes[c] != 0)
      at_rest[c].limit = Limit::hold;
  return settle_levels(coils, sources, at_rest);
}
} // namespace eddyheat

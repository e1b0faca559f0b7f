#include <eddyheat/field/circuit.h>

#include <boost/numeric/ublas/lu.hpp>
#include <boost/numeric/ublas/matrix.hpp>

namespace eddyheat
{
Circuit::Circuit(const Case &problem) : coils(problem.coils)
{
  const double omega = 2 * pi * problem.electromagnetics->frequency;
  PerCoil given(coils.size());
  for (std::size_t c = 0; c < coils.size(); ++c)
  {
    const Coil &coil = coils[c];
    series_impedances.emplace_back(coil.resistance + coil.load_resistance,
                                   coil.series_capacitance ? -1 / (omega * *coil.series_capacitance) : 0);
    if (coil.drive == Drive::current)
      given[c] = coil.amplitude;
    else if (coil.drive == Drive::voltage)
      voltage_driven.push_back(static_cast<int>(c));
  }
  if (given != PerCoil(coils.size()))
    currents.push_back(given);
  for (const int c : voltage_driven)
    currents.emplace_back(coils.size())[c] = 1;
}

Circuit::Solution Circuit::solve(const std::vector<PerCoil> &voltages) const
{
  namespace ublas = boost::numeric::ublas;
  const std::size_t n = voltage_driven.size(), n_given = currents.size() - n;
  ublas::matrix<Complex> impedances(n, n);
  ublas::vector<Complex> unknown(n);
  for (std::size_t i = 0; i < n; ++i)
  {
    const int c = voltage_driven[i];
    unknown(i) = coils[c].amplitude - (n_given > 0 ? voltages[0][c] : 0);
    for (std::size_t j = 0; j < n; ++j)
      impedances(i, j) = voltages[n_given + j][c] + (i == j ? series_impedances[c] : 0);
  }
  ublas::permutation_matrix<std::size_t> pivots(n);
  if (ublas::lu_factorize(impedances, pivots) != 0)
    throw RunError("the coils' circuit has no impedance, so its current has no bound. Give a coil a Resistance.");
  ublas::lu_substitute(impedances, pivots, unknown);

  Solution solution{std::vector<Complex>(n_given, 1), std::vector<CoilState>(coils.size())};
  solution.shares.insert(solution.shares.end(), unknown.begin(), unknown.end());
  for (std::size_t c = 0; c < coils.size(); ++c)
  {
    CoilState &state = solution.coils[c];
    for (std::size_t k = 0; k < currents.size(); ++k)
    {
      state.current += solution.shares[k] * currents[k][c];
      state.voltage += solution.shares[k] * voltages[k][c];
    }
    state.source_voltage =
        coils[c].drive == Drive::voltage ? coils[c].amplitude : state.voltage + series_impedances[c] * state.current;
  }
  return solution;
}
} // namespace eddyheat

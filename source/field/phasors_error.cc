// The members of Phasors that estimate the error of a steady field.
#include <eddyheat/field/phasors.h>

namespace eddyheat
{
namespace
{
/// Over all tones.
double magnitude(const FieldSolution &solution, std::size_t coil, Complex CoilState::*quantity, const FieldSolution *less = nullptr)
{
  double sum = 0;
  for (std::size_t port = coil; port < solution.ports.size(); port += solution.totals.size())
    sum += std::norm(solution.ports[port].*quantity - (less != nullptr ? less->ports[port].*quantity : 0));
  return std::sqrt(sum);
}

/// A coil that hardly couples to the others has next to no voltage or current, so it is measured against no less than
/// a thousandth of the largest.
double coil_scale(const FieldSolution &solution, std::size_t coil, Complex CoilState::*quantity)
{
  double scale = magnitude(solution, coil, quantity);
  for (std::size_t other = 0; other < solution.totals.size(); ++other)
    scale = std::max(scale, 1e-3 * magnitude(solution, other, quantity));
  return scale;
}
} // namespace

FieldError Phasors::estimate_error(const FieldSolution &present, double accuracy)
{
  std::vector<Superposition> enriched;
  std::vector<std::unique_ptr<Tangents>> moving;
  std::vector<const Tangents *> moved;
  for (std::size_t g = 0; g < groups.size(); ++g)
  {
    enriched.push_back(fields[g].embedded(spaces));
    moving.push_back(is_linear() ? nullptr : groups[g].tangents->clone());
    moved.push_back(moving.back().get());
  }
  std::vector<CoilState> richer_ports;
  for (std::size_t g = 0; g < groups.size(); ++g)
    solve_richer(groups[g].equations, moving[g].get(), enriched[g], [&] { richer_ports = obey(enriched); }, accuracy);
  const FieldSolution richer = losses_of(enriched, moved, media, std::move(richer_ports));

  FieldError error;
  error.loss_density = difference(richer.loss_density, present.loss_density);
  for (std::size_t g = 0; g < groups.size(); ++g)
  {
    const std::vector<double> norms = groups[g].equations.cell_norms(difference(enriched[g].field, spaces.embedded(fields[g].field, fields[g].n_tones)));
    error.cell_norms.insert(error.cell_norms.end(), norms.begin(), norms.end());
  }
  const std::vector<double> scales = power_scales(richer.powers);
  for (std::size_t region = 0; region < scales.size(); ++region)
    error.powers.push_back(relative(std::abs(richer.powers[region] - present.powers[region]), scales[region]));
  for (std::size_t c = 0; c < problem.coils.size(); ++c)
  {
    const auto change = [&](Complex CoilState::*quantity)
    { return relative(magnitude(richer, c, quantity, &present), coil_scale(richer, c, quantity)); };
    // The sum bounds the impedance's relative error too.
    error.coils.push_back(change(&CoilState::voltage) + change(&CoilState::current));
  }
  estimate_inductances(error, accuracy);
  return error;
}

/// The goal's derivative. That of the loss ½σω²|A|² is σω² conj(A), that of a voltage jω times the coil's source; a
/// voltage is taken in the phase of the reactive power, which adds to the loss's dual.
ComplexVector Phasors::dual_source(const Group &group, const Superposition &field, const FieldSolution &present, const FieldGoal &goal) const
{
  const Level &richer = spaces.richer();
  const std::vector<double> scales = power_scales(present.powers);
  std::vector<double> of_eddies(points.n_per_cell()), of_lag(of_eddies);
  const auto of_tone = [&](int k)
  {
    const Medium &medium = media[group.first_tone + k];
    const double omega = medium.angular_frequency();
    ComplexVector conjugated = spaces.embedded(field.level->part(field.field, k), 1);
    for (Complex &entry : conjugated)
      entry = std::conj(entry);
    const auto weighted_loss = [&](int cell, const Complex *in, Complex *out)
    {
      const double *strands = medium.loss_on(cell).reluctivity;
      const bool conducts = medium.on(cell).conductivity != nullptr, lags = group.tangents && group.tangents->covers(cell);
      if (!conducts && !lags && strands == nullptr)
        return;
      const int region = points.mesh().cell(cell).region;
      for (std::size_t q = 0, p = points.first(cell); q < of_eddies.size(); ++q, ++p)
      {
        const double weight = relative(goal.powers[region], scales[region]) + (goal.loss_density.empty() ? 0 : std::abs(goal.loss_density[p]));
        of_eddies[q] = weight * medium.conductivity[p];
        of_lag[q] = weight * omega * (lags ? medium.reluctivity[p] * medium.lag[p] : strands != nullptr ? strands[q] : 0);
      }
      richer.formulation->apply(cell, {lags || strands != nullptr ? of_lag.data() : nullptr, conducts ? of_eddies.data() : nullptr, omega * omega}, in, out);
    };
    ComplexVector source = richer.space().apply(conjugated, weighted_loss);
    for (std::size_t c = 0; c < problem.coils.size(); ++c)
    {
      const CoilState &port = present.ports[(group.first_tone + k) * problem.coils.size() + c];
      const double whole = magnitude(present, c, &CoilState::voltage), share = whole > 0 ? std::abs(port.voltage) / whole : 1;
      add(source, relative(std::polar(share * goal.coils * omega, -std::arg(port.current)), coil_scale(present, c, &CoilState::voltage)), richer.sources[c]);
    }
    return source;
  };
  return Level::joined(field.n_tones, of_tone);
}

/// Where the field saturates, the dual makes do with the mean of the tangent's reluctivities.
std::vector<double> Phasors::indicators(const FieldSolution &present, const FieldError &error, const FieldGoal &goal)
{
  std::vector<double> shares = scaled(goal.coils, error.inductance_shares);
  for (std::size_t g = 0; g < groups.size(); ++g)
  {
    FieldEquations &equations = groups[g].equations;
    const int n_tones = equations.n_tones();
    const ComplexVector source = dual_source(groups[g], fields[g], present, goal);
    RecentSolutions none(0);
    const ComplexVector dual = equations.solve(spaces.restricted(source, n_tones), 3e-3, none);
    const std::vector<double> norms =
        equations.cell_norms(equations.detail(equations.residual(spaces.richer(), source, spaces.embedded(dual, n_tones))));
    // Harmonics may have been added since the estimate.
    for (std::size_t i = 0, own = groups[g].first_tone * shares.size(); i < norms.size() && own < error.cell_norms.size(); ++i, ++own)
      shares[i % shares.size()] += norms[i] * error.cell_norms[own];
  }
  return shares;
}
} // namespace eddyheat

// The members of Field that estimate its error.
#include <eddyheat/field/field.h>

namespace eddyheat
{
namespace
{
/// A coil that hardly couples to the others has next to no voltage or current, so it is measured against no less than
/// a thousandth of the largest.
double coil_scale(const std::vector<CoilState> &coils, std::size_t coil, Complex CoilState::*quantity)
{
  double scale = std::abs(coils[coil].*quantity);
  for (const CoilState &other : coils)
    scale = std::max(scale, 1e-3 * std::abs(other.*quantity));
  return scale;
}

template <class Number>
Number relative(Number value, double scale)
{
  return scale > 0 ? value / scale : Number();
}
} // namespace

FieldError Field::estimate_error()
{
  Superposition enriched = state.embedded(equations);
  std::optional<OperatingPoints> richer_tangents = tangents;
  OperatingPoints *const moving = richer_tangents ? &*richer_tangents : nullptr;
  std::vector<CoilState> coils;
  solve_richer(
      equations, moving, enriched, [&](Superposition &superposition) { coils = obey(superposition, *met); },
      3 * accuracy_needed());
  const FieldSolution richer = losses_of(enriched, moving, std::move(coils));

  FieldError error;
  error.loss_density = difference(richer.loss_density, present.loss_density);
  error.cell_norms = equations.cell_norms(difference(enriched.field, equations.embedding()(state.field)));
  const std::vector<double> scales = power_scales(richer.powers);
  for (std::size_t region = 0; region < scales.size(); ++region)
    error.powers.push_back(relative(std::abs(richer.powers[region] - present.powers[region]), scales[region]));
  for (std::size_t c = 0; c < present.coils.size(); ++c)
  {
    const auto change = [&](Complex CoilState::*quantity)
    { return relative(richer.coils[c].*quantity - present.coils[c].*quantity, coil_scale(richer.coils, c, quantity)); };
    // The sum bounds the impedance's relative error too.
    error.coils.push_back(std::abs(change(&CoilState::voltage)) + std::abs(change(&CoilState::current)));
  }
  return error;
}

std::vector<double> Field::indicators(const FieldError &error, const FieldGoal &goal)
{
  // The dual's source is the goal's derivative. That of the loss ½σω²|A|² is σω² conj(A), that of a voltage jω times
  // the coil's source; a voltage is taken in the phase of the reactive power, which adds to the loss's dual.
  // Where the field saturates, the dual makes do with the mean of the tangent's reluctivities.
  const Medium &medium = *materials;
  const double omega = medium.angular_frequency();
  const std::vector<double> scales = power_scales(present.powers);
  ComplexVector conjugated = equations.embedding()(state.field);
  for (Complex &entry : conjugated)
    entry = std::conj(entry);
  const FieldEquations::Level &richer = equations.richer();
  std::vector<double> of_eddies(points.n_per_cell()), of_lag(of_eddies);
  const auto weighted_loss = [&](int cell, const Complex *in, Complex *out)
  {
    const bool conducts = medium.on(cell).conductivity != nullptr, lags = tangents && tangents->covers(cell);
    if (!conducts && !lags)
      return;
    const int region = points.mesh().cell(cell).region;
    for (std::size_t q = 0, p = points.first(cell); q < of_eddies.size(); ++q, ++p)
    {
      const double weight = relative(goal.powers[region], scales[region]) +
                            (goal.loss_density.empty() ? 0 : std::abs(goal.loss_density[p]));
      of_eddies[q] = weight * medium.conductivity[p];
      of_lag[q] = lags ? weight * omega * medium.reluctivity[p] * medium.lag[p] : 0;
    }
    richer.formulation->apply(
        cell, {lags ? of_lag.data() : nullptr, conducts ? of_eddies.data() : nullptr, omega * omega}, in, out);
  };
  ComplexVector source = richer.space().apply(conjugated, weighted_loss);
  for (std::size_t c = 0; c < present.coils.size(); ++c)
    add(source,
        relative(std::polar(goal.coils * omega, -std::arg(present.coils[c].current)),
                 coil_scale(present.coils, c, &CoilState::voltage)),
        richer.sources[c]);

  RecentSolutions none(0);
  const ComplexVector dual = equations.solve(equations.embedding().transposed(source), 3e-3, none);
  std::vector<double> products =
      equations.cell_norms(equations.detail(equations.residual(richer, source, equations.embedding()(dual))));
  for (std::size_t cell = 0; cell < products.size(); ++cell)
    products[cell] *= error.cell_norms[cell];
  return products;
}

} // namespace eddyheat

// The members of Phasors that estimate the error of a steady field.
#include <eddyheat/field/phasors.h>

#include <eddyheat/field/error_scales.h>

namespace eddyheat
{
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
    solve_richer(
        groups[g].equations, moving[g].get(), enriched[g], [&] { richer_ports = obey(enriched); }, accuracy,
        problem.time.passes() ? &groups[g].details : nullptr);
  const FieldSolution richer = losses_of(enriched, moved, media, std::move(richer_ports));

  FieldError error = error_between(present, richer, all_tones);
  for (std::size_t g = 0; g < groups.size(); ++g)
  {
    const ComplexVector change = difference(enriched[g].field, spaces.embedded(fields[g].field, fields[g].n_tones));
    if (problem.time.passes() && is_linear() && !spaces.is_lumped())
      groups[g].details.remember(change);
    const std::vector<double> norms = groups[g].equations.cell_norms(change);
    error.cell_norms.insert(error.cell_norms.end(), norms.begin(), norms.end());
  }
  estimate_inductances(error, accuracy);
  estimate_stray_field(error, enriched, richer);
  return error;
}

void Phasors::estimate_stray_field(FieldError &error, const std::vector<Superposition> &enriched,
                                   const FieldSolution &richer)
{
  if (!stray)
    stray.emplace(problem, points.mesh());
  if (stray->is_empty())
    return;
  std::vector<std::vector<ComplexVec3>> values;
  for (std::size_t g = 0; g < groups.size(); ++g)
  {
    const ComplexVector change = difference(enriched[g].field, spaces.embedded(fields[g].field, fields[g].n_tones));
    for (int k = 0; k < fields[g].n_tones; ++k)
    {
      values.push_back(
          stray->flux_densities(spaces.richer(), demand.shifts, spaces.richer().part(enriched[g].field, k)));
      const ComplexVector own = spaces.richer().part(change, k);
      const auto first = error.cell_norms.begin() + static_cast<std::ptrdiff_t>(error.stray_norms.size());
      const std::vector<double> norms =
          StrayPoints::local_norms(spaces.richer(), points.mesh(), own, {first, first + points.mesh().n_cells()});
      error.stray_norms.insert(error.stray_norms.end(), norms.begin(), norms.end());
      error.stray_weights.push_back(stray->flux_densities(spaces.richer(), demand.shifts, own));
    }
  }
  error.stray = stray->judge(values, error.stray_weights, richer);
}

/// The goal's derivative. That of the loss ½σω²|A|² is σω² conj(A), that of a voltage jω times the coil's source; a
/// voltage is taken in the phase of the reactive power, which adds to the loss's dual.
ComplexVector Phasors::dual_source(const Group &group, const Superposition &field, const FieldSolution &present,
                                   const FieldGoal &goal) const
{
  const Level &richer = spaces.richer();
  const ErrorScales scales(present, all_tones);

  const auto of_tone = [&](int k)
  {
    const Medium &medium = media[group.first_tone + k];
    const double omega = medium.angular_frequency();
    const int listed = all_tones[group.first_tone + k].listed;
    ComplexVector conjugated = spaces.embedded(field.level->part(field.field, k), 1);
    for (Complex &entry : conjugated)
      entry = std::conj(entry);
    const auto weighted_loss = [&](int cell, const Complex *in, Complex *out)
    {
      const double *strands = medium.loss_on(cell).reluctivity;
      const bool conducts = medium.on(cell).conductivity != nullptr,
                 lags = group.tangents && group.tangents->covers(cell);
      if (!conducts && !lags && strands == nullptr && points.skin_faces(cell).empty())
        return;
      const int region = points.mesh().cell(cell).region;
      const double of_power = relative(goal.powers[region], scales.of_power(listed, region));
      const auto weight_at = [&](std::size_t p)
      { return of_power + (goal.loss_density.empty() ? 0 : std::abs(goal.loss_density[p])); };
      ComplexVector of_skin;
      for (const SkinFace &face : points.skin_faces(cell))
        for (std::size_t p = face.first; p < face.first + points.n_per_face(); ++p)
          of_skin.emplace_back(weight_at(p) * omega * medium.admittance[p].imag());
      if (!of_skin.empty())
        return apply_skin(*richer.formulation, points, cell, of_skin.data(), in, out);
      std::vector<double> of_eddies(points.n_per_cell()), of_lag(of_eddies);
      for (std::size_t q = 0, p = points.first(cell); q < of_eddies.size(); ++q, ++p)
      {
        const double weight = weight_at(p);
        of_eddies[q] = weight * medium.conductivity[p];
        of_lag[q] = weight * omega *
                    (lags                 ? medium.reluctivity[p] * medium.lag[p]
                     : strands != nullptr ? strands[q]
                                          : 0);
      }
      richer.formulation->apply(
          cell,
          {lags || strands != nullptr ? of_lag.data() : nullptr, conducts ? of_eddies.data() : nullptr, omega * omega},
          in, out);
    };
    ComplexVector source = richer.space().apply(conjugated, weighted_loss);
    for (std::size_t c = 0; c < problem.coils.size(); ++c)
    {
      const CoilState &port = present.ports[(group.first_tone + k) * problem.coils.size() + c];
      const double whole = scales.magnitude(listed, c, &CoilState::voltage),
                   share = whole > 0 ? std::abs(port.voltage) / whole : 1;
      add(source,
          relative(std::polar(share * goal.coils * omega, -std::arg(port.current)),
                   scales.of_coil(listed, c, &CoilState::voltage)),
          richer.sources[c]);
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
    const std::size_t first = groups[g].first_tone;
    const auto add_goal = [&](const ComplexVector &source, const std::vector<double> &of_error, double weight)
    {
      RecentSolutions none(0);
      const ComplexVector dual = equations.solve(spaces.restricted(source, n_tones), 3e-3, none);
      const std::vector<double> norms = equations.cell_norms(
          equations.detail(equations.residual(spaces.richer(), source, spaces.embedded(dual, n_tones))));
      // Harmonics may have been added since the estimate.
      for (std::size_t i = 0, own = first * shares.size(); i < norms.size() && own < of_error.size(); ++i, ++own)
        shares[i % shares.size()] += weight * norms[i] * of_error[own];
    };
    // A frequency that is far nearer than another has no say, unless cells may also be taken from it for the heat's
    // sake.
    if (groups.size() == 1 || !goal.loss_density.empty() ||
        4 * error.of_listed[all_tones[first].listed] >=
            *std::max_element(error.of_listed.begin(), error.of_listed.end()))
      add_goal(dual_source(groups[g], fields[g], present, goal), error.cell_norms, 1);
    if (stray && first + n_tones <= error.stray_weights.size())
      add_goal(Level::joined(n_tones, [&](int k)
                             { return stray->source(spaces.richer(), demand.shifts, error.stray_weights[first + k]); }),
               error.stray_norms, goal.stray);
  }
  return shares;
}
} // namespace eddyheat

// The members of FemFieldSolver that take a field from one time step, or one mesh, to the next.
#include <eddyheat/field/fem/solver/fem_field_solver.h>

namespace eddyheat
{
void FieldState::blend(double own, double factor, const FieldState &other)
{
  const auto mix = [&](ComplexVector &a, const ComplexVector &b)
  {
    for (std::size_t i = 0; i < a.size(); ++i)
      a[i] = own * a[i] + factor * b[i];
  };
  for (std::size_t tone = 0; tone < potentials.size(); ++tone)
  {
    mix(potentials[tone], other.potentials[tone]);
    mix(rates[tone], other.rates[tone]);
  }
  mix(linkages, other.linkages);
  mix(charges.series, other.charges.series);
  mix(charges.parallel, other.charges.parallel);
}

/// With D for the rate, the currents σ DA + ε D DA leave this on the right-hand side.
ComplexVector FemFieldSolver::past_source(const Group &group) const
{
  const Formulation &formulation = *spaces.solved().formulation;
  const auto of_tone = [&](int k)
  {
    const std::size_t tone = group.first_tone + k;
    const MaterialCoefficients &medium = media[tone];
    const auto weighted = [&](const ComplexVector &x, CellCoefficients (MaterialCoefficients::*term)(int) const)
    {
      return formulation.space().apply(x,
                                       [&](int cell, const Complex *in, Complex *out)
                                       {
                                         if (const double *weights = (medium.*term)(cell).conductivity)
                                           formulation.apply(cell, {nullptr, weights, 1}, in, out);
                                       });
    };
    ComplexVector source = weighted(past->potentials[tone], &MaterialCoefficients::on);
    if (problem.electromagnetics->displacement_current)
    {
      ComplexVector twice = past->rates[tone];
      add(twice, medium.rate(), past->potentials[tone]);
      add(source, 1.0, weighted(twice, &MaterialCoefficients::displacement_on));
    }
    return source;
  };
  return Level::joined(group.equations.n_tones(), of_tone);
}

FieldSolution FemFieldSolver::adopt(FieldStepData instant, const FieldState &state,
                                    const std::vector<CoilState> &of_ports)
{
  // The history term with which a step of no weight would end in this state.
  FieldState implied = state;
  for (std::size_t tone = 0; tone < all_tones.size(); ++tone)
    implied.potentials[tone] =
        difference(scaled(rate_of(all_tones[tone], instant.excitation, instant.inverse_step), state.potentials[tone]),
                   state.rates[tone]);
  instant.past = &implied;
  prepare(instant, PointValues(points.size()));
  ports = of_ports;
  for (std::size_t g = 0; g < groups.size(); ++g)
  {
    Superposition &field = fields[g];
    field.field = Level::joined(field.n_tones, [&](int k) { return state.potentials[groups[g].first_tone + k]; });
    for (std::size_t port = 0; port < field.currents.size(); ++port)
      field.currents[port] = ports[groups[g].first_tone * problem.coils.size() + port].current;
  }
  return publish();
}

ComplexVector FemFieldSolver::time_derivative(const ComplexVector &potential, std::size_t tone) const
{
  ComplexVector rate = scaled(media[tone].rate(), potential);
  if (past)
    add(rate, -1.0, past->potentials[tone]);
  return rate;
}

FieldState FemFieldSolver::state() const
{
  FieldState state{{}, {}, {}, network.charges(ports)};
  for (const Superposition &field : fields)
  {
    for (int k = 0; k < field.n_tones; ++k)
    {
      state.potentials.push_back(field.level->part(field.field, k));
      state.rates.push_back(time_derivative(state.potentials.back(), state.rates.size()));
    }
    const std::vector<Complex> linkages = field.level->linkages(field.field, field.n_tones);
    state.linkages.insert(state.linkages.end(), linkages.begin(), linkages.end());
  }
  return state;
}

void FemFieldSolver::append_to(CellPolynomials &carried) const
{
  for (const Group &group : groups)
    if (group.tangents)
      group.tangents->append_to(carried);
}

void FemFieldSolver::take_from(CellPolynomials &carried)
{
  for (auto group = groups.rbegin(); group != groups.rend(); ++group)
    if (group->tangents)
      group->tangents->take_from(carried);
}
} // namespace eddyheat

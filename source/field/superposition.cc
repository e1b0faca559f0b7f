#include <eddyheat/field/superposition.h>

namespace eddyheat
{
Superposition::Superposition(const FieldEquations::Level &level, std::vector<int> free_coils)
    : level(&level), field(level.space().n_owned()), currents(level.sources.size()), free(std::move(free_coils)),
      responses(free.size(), {field, field})
{
}

Superposition Superposition::embedded(const FieldEquations &equations) const
{
  Superposition richer(equations.richer(), free);
  richer.field = equations.embedding()(field);
  richer.currents = currents;
  for (std::size_t k = 0; k < free.size(); ++k)
    richer.responses[k] = {equations.embedding()(responses[k][0]), equations.embedding()(responses[k][1])};
  return richer;
}

std::vector<CoilState> Superposition::obey(const Circuit &circuit, const Demand &demand,
                                           const std::vector<double> &resistances, double angular_frequency,
                                           double damping)
{
  const auto voltages = [&](const ComplexVector &unknowns, const Circuit::PerCoil &of_currents)
  {
    Circuit::PerCoil result;
    for (std::size_t c = 0; c < of_currents.size(); ++c)
      result.push_back(Complex(0, angular_frequency) * bilinear(level->sources[c], unknowns) +
                       resistances[c] * of_currents[c]);
    return result;
  };
  Circuit::Response response{free, currents, voltages(field, currents), {}, {}};
  for (std::size_t k = 0; k < free.size(); ++k)
    for (const int part : {0, 1})
    {
      Circuit::PerCoil ampere(currents.size());
      ampere[free[k]] = unit_currents[part];
      Circuit::PerCoil induced = voltages(responses[k][part], ampere);
      induced[free[k]] += damping * std::abs(induced[free[k]]) * unit_currents[part];
      (part == 0 ? response.by_real : response.by_imaginary).push_back(induced);
    }

  std::vector<CoilState> coils = circuit.solve(response, demand, angular_frequency);
  for (std::size_t k = 0; k < free.size(); ++k)
  {
    const Complex change = coils[free[k]].current - currents[free[k]];
    add(field, change.real(), responses[k][0]);
    add(field, change.imag(), responses[k][1]);
    currents[free[k]] = coils[free[k]].current;
  }
  return coils;
}
} // namespace eddyheat

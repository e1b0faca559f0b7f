#include <eddyheat/field/superposition.h>

namespace eddyheat
{
Superposition::Superposition(const Level &level, int n_tones, const std::vector<int> &free_coils)
    : level(&level), n_tones(n_tones), field(n_tones * level.space().n_owned()),
      currents(n_tones * level.sources.size())
{
  for (int tone = 0; tone < n_tones; ++tone)
    for (const int coil : free_coils)
      free.push_back(tone * static_cast<int>(level.sources.size()) + coil);
  responses.assign(free.size(), {field, field});
}

Superposition Superposition::embedded(const Discretisation &spaces) const
{
  Superposition richer(spaces.richer(), n_tones, {});
  richer.field = spaces.embedded(field, n_tones);
  richer.currents = currents;
  richer.free = free;
  for (const auto &[by_real, by_imaginary] : responses)
    richer.responses.push_back({spaces.embedded(by_real, n_tones), spaces.embedded(by_imaginary, n_tones)});
  return richer;
}

ComplexVector Superposition::source() const
{
  ComplexVector sum = level->source(currents);
  if (!past_source.empty())
    add(sum, 1.0, past_source);
  return sum;
}

void Superposition::describe(Circuit::Response &response, std::size_t first, const std::vector<Winding> &windings,
                             double damping) const
{
  const std::vector<Complex> linkages = level->linkages(field, n_tones);
  for (std::size_t port = 0; port < currents.size(); ++port)
  {
    const Winding &winding = windings[port];
    response.currents[first + port] = currents[port];
    response.voltages[first + port] =
        winding.rate * linkages[port] - winding.past + winding.resistance * currents[port];
  }
  for (std::size_t k = 0; k < free.size(); ++k)
  {
    response.free.push_back(static_cast<int>(first) + free[k]);
    for (const int part : {0, 1})
    {
      const std::vector<Complex> linked = level->linkages(responses[k][part], n_tones);
      Circuit::PerPort &induced =
          (part == 0 ? response.by_real : response.by_imaginary).emplace_back(response.currents.size());
      for (std::size_t port = 0; port < currents.size(); ++port)
        induced[first + port] = windings[port].rate * linked[port];
      Complex &own = induced[first + free[k]];
      own += windings[free[k]].resistance * unit_currents[part];
      own += damping * std::abs(own) * unit_currents[part];
    }
  }
}

void Superposition::follow(const std::vector<CoilState> &ports, std::size_t first)
{
  for (std::size_t k = 0; k < free.size(); ++k)
  {
    const Complex change = ports[first + free[k]].current - currents[free[k]];
    add(field, change.real(), responses[k][0]);
    add(field, change.imag(), responses[k][1]);
    currents[free[k]] = ports[first + free[k]].current;
  }
}
} // namespace eddyheat

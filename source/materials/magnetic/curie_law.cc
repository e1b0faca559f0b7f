#include <eddyheat/materials/magnetic/curie_law.h>

#include <eddyheat/materials/magnetic/octave_table.h>

#include <cmath>

namespace eddyheat
{
namespace
{
/// Over the magnetisation at 0 K, for T / Tc below 1. It solves κ m² + (1 - κ) m⁴ = (1 - τ³) / (1 + p τ^1.5).
double spontaneous_magnetisation(double reduced)
{
  constexpr double p = 0.25, kappa = 0.18;
  const double root = reduced * std::sqrt(reduced), right = (1 - root * root) / (1 + p * root);
  return std::sqrt((std::sqrt(kappa * kappa + 4 * (1 - kappa) * right) - kappa) / (2 * (1 - kappa)));
}
} // namespace

Property curie_factor_of_iron(double curie_temperature)
{
  constexpr double half_width = 0.005, start = 1 - half_width, step = 1e-7;
  const Cubic end =
      cubic_between({spontaneous_magnetisation(start),
                     (spontaneous_magnetisation(start + step) - spontaneous_magnetisation(start - step)) / (2 * step)},
                    {0, 0}, 2 * half_width);
  const double inverse = 1 / curie_temperature, scale = 1 / spontaneous_magnetisation(room_temperature * inverse);
  return {Variable::temperature, [=](double temperature)
          {
            const double reduced = std::max(temperature * inverse, 0.0);
            if (reduced >= 1 + half_width)
              return 0.0;
            return scale * (reduced < start ? spontaneous_magnetisation(reduced)
                                            : std::max(cubic_at(end, reduced - start).value, 0.0));
          }};
}
} // namespace eddyheat

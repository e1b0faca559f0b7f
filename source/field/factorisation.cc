#include <eddyheat/field/factorisation.h>

#include <eddyheat/base/errors.h>

namespace eddyheat
{
Factorisation::Factorisation(const Space &space, int points_per_cell, CellMatrix cell_matrix)
    : space(space), points_per_cell(points_per_cell), cell_matrix(std::move(cell_matrix)), factors(space),
      factorised(space.cells().size())
{
}

void Factorisation::update(const Medium &medium)
{
  RealVector all;
  for (std::size_t i = 0; i < factorised.size(); ++i)
  {
    const int cell = space.cells()[i];
    const CellCoefficients coefficients = medium.on(cell);
    all.assign(coefficients.reluctivity, coefficients.reluctivity + points_per_cell);
    if (coefficients.conductivity != nullptr)
    {
      all.insert(all.end(), coefficients.conductivity, coefficients.conductivity + points_per_cell);
      all.insert(all.end(), {coefficients.mass_factor.real(), coefficients.mass_factor.imag()});
    }
    const auto is_near = [](double a, double b) { return std::abs(a - b) <= 0.1 * std::abs(b); };
    if (!std::equal(all.begin(), all.end(), factorised[i].begin(), factorised[i].end(), is_near))
    {
      factors.set(cell, cell_matrix(cell, coefficients));
      factorised[i] = all;
    }
  }
  if (!factors.factorise())
    throw RunError("the field's matrix is singular. Give the air a side along which the flux runs.");
}
} // namespace eddyheat

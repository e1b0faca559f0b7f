#include <eddyheat/field/preconditioners/factorisation.h>

#include <eddyheat/base/errors.h>
#include <eddyheat/field/bem/bem_coupling.h>

namespace eddyheat
{
Factorisation::Factorisation(const FunctionSpace &space, const MaterialPoints &points, BemCoupling *air,
                             CellMatrix cell_matrix)
    : space(space), points(points), air(air), cell_matrix(std::move(cell_matrix)),
      factors(space, air != nullptr ? air->pattern() : Blocks()), factorised(space.cells().size())
{
}

void Factorisation::update(const MaterialCoefficients &medium, bool is_exact)
{
  RealVector all;
  for (std::size_t i = 0; i < factorised.size(); ++i)
  {
    const int cell = space.cells()[i];
    const std::array<CellCoefficients, 3> terms{medium.on(cell), medium.displacement_on(cell), medium.loss_on(cell)};
    all.clear();
    for (const CellCoefficients &term : terms)
    {
      if (term.reluctivity != nullptr)
        all.insert(all.end(), term.reluctivity, term.reluctivity + points.n_per_cell());
      if (term.conductivity == nullptr)
        continue;
      all.insert(all.end(), term.conductivity, term.conductivity + points.n_per_cell());
      all.insert(all.end(), {term.mass_factor.real(), term.mass_factor.imag()});
    }
    for (long q = 0; q < static_cast<long>(points.skin_faces(cell).size()) * points.n_per_face(); ++q)
      all.insert(all.end(), {terms[0].admittance[q].real(), terms[0].admittance[q].imag()});
    const auto is_near = [is_exact](double a, double b)
    { return std::abs(a - b) <= (is_exact ? 0 : 0.1) * std::abs(b); };
    if (!std::equal(all.begin(), all.end(), factorised[i].begin(), factorised[i].end(), is_near))
    {
      ComplexVector matrix = cell_matrix(cell, terms[0]);
      if (!terms[1].is_empty())
        add(matrix, 1.0, cell_matrix(cell, terms[1]));
      if (!terms[2].is_empty())
        add(matrix, Complex(0, 1), cell_matrix(cell, terms[2]));
      factors.set(cell, matrix);
      factorised[i] = all;
    }
  }
  if (air != nullptr)
    air->renew_blocks(medium.shifts, air_versions,
                      [&](int block, const ComplexVector &entries) { factors.set_further(block, entries); });
  if (!factors.factorise())
    throw RunError("the field's matrix is singular. Give the air a side along which the flux runs.");
}
} // namespace eddyheat

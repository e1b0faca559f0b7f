#include <eddyheat/field/nonlinear/linearisation.h>

namespace eddyheat
{
Linearisation::Linearisation(const Case &problem, const MaterialPoints &points, std::size_t n_tones)
    : problem(problem), points(points), dim(points.mesh().dim()), n_points(points.n_per_cell()), n_tones(n_tones),
      cells(nonlinear_cells(problem, points)), first_state(points.mesh().n_cells(), -1)
{
  for (std::size_t i = 0; i < cells.size(); ++i)
    first_state[cells[i]] = static_cast<long>(i * n_points);
}

void Linearisation::forget()
{
  const ComplexVector zero(dim * n_tones);
  for (std::size_t state = 0; state < n_states(); ++state)
    set_phasors(state, zero.data());
}

std::vector<int> Linearisation::reached_cells() const
{
  constexpr double negligible_share = 1e-4;
  const PointValues strengths = field_strengths();
  const double least = negligible_share * largest(strengths);
  std::vector<int> reached;
  for (const int cell : cells)
    if (const double *own = &strengths[points.first(cell)]; *std::max_element(own, own + n_points) >= least)
      reached.push_back(cell);
  return reached;
}

void Linearisation::append_to(CellPolynomials &polynomials) const
{
  const int n_dims = static_cast<int>(dim);
  const TensorProduct to_nodes =
      lagrange_basis(n_dims, points.rule().points, grid(n_dims, lobatto_points(polynomials.degree)));
  const std::size_t n = dim * n_tones;
  ComplexVector phasors(n * n_points);
  std::vector<double> values(n_points);
  for (const int cell : cells)
  {
    for (std::size_t q = 0; q < n_points; ++q)
      get_phasors(first_state[cell] + q, &phasors[q * n]);
    for (std::size_t part = 0; part < 2 * n; ++part)
    {
      for (std::size_t q = 0; q < n_points; ++q)
        values[q] = part % 2 == 0 ? phasors[q * n + part / 2].real() : phasors[q * n + part / 2].imag();
      const std::vector<double> nodal = to_nodes(values);
      polynomials.values[cell].insert(polynomials.values[cell].end(), nodal.begin(), nodal.end());
    }
  }
}

void Linearisation::take_from(CellPolynomials &polynomials)
{
  const TensorProduct to_points =
      lagrange_basis(static_cast<int>(dim), lobatto_points(polynomials.degree), points.unit_points());
  const std::size_t n_nodes = to_points.n_functions(), n = dim * n_tones;
  std::vector<double> parts(2 * n * n_points);
  ComplexVector phasors(n);
  for (const int cell : cells)
  {
    std::vector<double> &values = polynomials.values[cell];
    const std::size_t first = values.size() - 2 * n * n_nodes;
    for (std::size_t part = 0; part < 2 * n; ++part)
      to_points.evaluate(&values[first + part * n_nodes], &parts[part * n_points]);
    values.resize(first);
    for (std::size_t q = 0; q < n_points; ++q)
    {
      for (std::size_t k = 0; k < n; ++k)
        phasors[k] = {parts[2 * k * n_points + q], parts[(2 * k + 1) * n_points + q]};
      set_phasors(first_state[cell] + q, phasors.data());
    }
  }
}
} // namespace eddyheat

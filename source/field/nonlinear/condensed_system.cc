#include <eddyheat/field/nonlinear/condensed_system.h>

#include <eddyheat/linalg/iterative/gmres.h>

namespace eddyheat
{
namespace
{
std::vector<int> own_unknowns_of(const FunctionSpace &space, const std::vector<int> &cells)
{
  ComplexVector counts(space.n_extended());
  const ComplexVector ones(space.n_per_cell(), 1);
  for (const int cell : cells)
    space.add(cell, ones.data(), counts);
  counts = space.collect_diagonal(std::move(counts));
  std::vector<int> unknowns;
  for (int i = 0; i < space.n_owned(); ++i)
    if (counts[i] != 0.0)
      unknowns.push_back(i);
  return unknowns;
}

double magnitude_sum(const ComplexVector &vector)
{
  double sum = 0;
  for (const Complex &entry : vector)
    sum += std::abs(entry.real()) + std::abs(entry.imag());
  return ranks::sum(sum);
}
} // namespace

CondensedSystem::CondensedSystem(const Formulation &formulation, Factorisation &factors,
                                 const MaterialCoefficients &medium, const Linearisation &tangents, int n_points)
    : formulation(formulation), factors(factors), tangents(tangents), cells(tangents.reached_cells()),
      unknowns(own_unknowns_of(formulation.space(), cells)), n_points(n_points)
{
  for (const int cell : cells)
  {
    const CellCoefficients present = medium.on(cell), lagged = factors.coefficients_on(cell);
    const bool conducts = present.conductivity != nullptr && present.mass_factor != 0.0;
    for (int q = 0; q < n_points; ++q)
    {
      reluctivities.push_back(-lagged.reluctivity[q]);
      // The two mass factors are both jω, or in a time step nearly in phase.
      conductivities.push_back(conducts ? std::real((present.mass_at(q) - lagged.mass_at(q)) / present.mass_factor)
                                        : 0);
    }
    mass_factors.push_back(conducts ? present.mass_factor : 0);
  }
}

bool CondensedSystem::holds(const ComplexVector &residual) const
{
  constexpr double least_share = 0.98;
  return magnitude_sum(restricted(residual)) > least_share * magnitude_sum(residual);
}

ComplexVector CondensedSystem::restricted(const ComplexVector &whole) const
{
  ComplexVector part(unknowns.size());
  for (std::size_t i = 0; i < part.size(); ++i)
    part[i] = whole[unknowns[i]];
  return part;
}

ComplexVector CondensedSystem::excess_product(const Complex *z) const
{
  const FunctionSpace &space = formulation.space();
  ComplexVector extended(space.n_owned());
  for (std::size_t i = 0; i < unknowns.size(); ++i)
    extended[unknowns[i]] = z[i];
  extended = space.extend(extended);
  ComplexVector sums(extended.size()), in(space.n_per_cell()), out(in.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
  {
    space.read(cells[i], extended, in.data());
    std::fill(out.begin(), out.end(), 0);
    tangents.apply(formulation, cells[i], in.data(), out.data(), Linearisation::Law::increment);
    formulation.apply(cells[i],
                      {&reluctivities[i * n_points], mass_factors[i] != 0.0 ? &conductivities[i * n_points] : nullptr,
                       mass_factors[i]},
                      in.data(), out.data());
    space.add(cells[i], out.data(), sums);
  }
  return restricted(space.collect(std::move(sums)));
}

/// Each z = P⁻¹ v has its v appended, so the solution comes with the source that P turns into it.
std::optional<int> CondensedSystem::solve(ComplexVector residual, ComplexVector &x, int most_iterations,
                                          const std::function<bool(const IterationState &)> &done) const
{
  const std::size_t n = unknowns.size();
  const LinearMap<Complex> inverse = factors.condensed(unknowns);
  const auto preconditioner = [&](const ComplexVector &v)
  {
    ComplexVector z = inverse(v);
    z.insert(z.end(), v.begin(), v.end());
    return z;
  };
  const auto matrix = [&](const ComplexVector &z)
  {
    ComplexVector product = excess_product(z.data());
    for (std::size_t i = 0; i < n; ++i)
      product[i] += z[n + i];
    return product;
  };
  ComplexVector change(2 * n);
  const std::optional<int> iterations =
      gmres<Complex>(matrix, preconditioner, restricted(residual), change, most_iterations, done);
  if (iterations.value_or(0) == 0)
    return iterations;
  for (std::size_t i = 0; i < n; ++i)
    residual[unknowns[i]] = change[n + i];
  add(x, 1.0, factors(residual));
  return iterations;
}
} // namespace eddyheat

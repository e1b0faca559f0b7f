#include <eddyheat/field/field_equations.h>

namespace eddyheat
{
namespace
{
std::array<FieldEquations::Level, 2> make_levels(const Case &problem, const MaterialPoints &points,
                                                 const Windings &windings)
{
  FormulationPair pair = problem.dimension == Dimension::three_d ? edge_formulations(problem, points, windings)
                                                                 : scalar_formulations(problem, points, windings);
  return {{{std::move(pair[0]), {}}, {std::move(pair[1]), {}}}};
}
} // namespace

ComplexVector FieldEquations::Level::source(const std::vector<Complex> &factors) const
{
  ComplexVector sum(space().n_owned());
  for (std::size_t coil = 0; coil < factors.size(); ++coil)
    add(sum, factors[coil], sources[coil]);
  return sum;
}

FieldEquations::FieldEquations(const Case &problem, const MaterialPoints &points, const Windings &windings)
    : levels(make_levels(problem, points, windings)), into_richer(solved().space(), richer().space())
{
  for (std::size_t coil = 0; coil < problem.coils.size(); ++coil)
  {
    levels[1].sources.push_back(richer().formulation->source(static_cast<int>(coil)));
    levels[0].sources.push_back(into_richer.transposed(richer().sources.back()));
  }
}

void FieldEquations::set_medium(Medium medium, const PointValues &loss_density)
{
  present = std::move(medium);
  solver_is_fresh = false;
  if (of_solver && of_solver->distance(*present, loss_density) > 0.15)
    of_solver.reset();
}

LinearMap<Complex> FieldEquations::matrix(const Level &level) const
{
  return [this, &level](const ComplexVector &x)
  {
    return level.space().apply(x, [&](int cell, const Complex *in, Complex *out)
                               { level.formulation->apply(cell, present->on(cell), in, out); });
  };
}

int FieldEquations::reduce(const ComplexVector &residual, ComplexVector &x,
                           const std::function<bool(const Progress &)> &done)
{
  if (!solver)
    solver = solved().formulation->solver();
  if (!of_solver)
  {
    solver->update(*present);
    of_solver = present;
    solver_is_fresh = true;
  }
  const int most_iterations = solver_is_fresh ? 1000 : 100;
  const ComplexVector start = x;
  if (const auto n =
          conjugate_gradients<Complex>(matrix(solved()), std::ref(*solver), residual, x, most_iterations, done))
    return *n;
  if (solver_is_fresh)
    throw RunError("the field's solver did not converge in " + std::to_string(most_iterations) +
                   " iterations. Loosen Mesh/Tolerance, or look for extreme sizes or properties.");
  of_solver.reset();
  x = start;
  return reduce(residual, x, done);
}

ComplexVector FieldEquations::solve(const ComplexVector &source, double accuracy, RecentSolutions &recent)
{
  ComplexVector residual = source, x = recent.project(matrix(solved()), residual);
  last_iterations = reduce(residual, x,
                           [&](const Progress &progress)
                           { return progress.error_energy <= accuracy * accuracy * std::abs(inner(source, x)); });
  if (last_iterations > 0)
    recent.remember(x);
  return x;
}

ComplexVector FieldEquations::error(const ComplexVector &solution, const ComplexVector &richer_source,
                                    std::optional<double> accuracy)
{
  if (!smoother)
    smoother = richer().formulation->smoother();
  smoother->update(*present);
  const LinearMap<Complex> richer_matrix = matrix(richer());
  const ComplexVector residual = difference(richer_source, richer_matrix(into_richer(solution)));

  // What the lower degree cannot hold varies within cells, so smoothing finds it. Flat cells slow that down: go on
  // until further steps add little.
  ComplexVector error(residual.size());
  std::vector<Progress> history;
  const auto has_settled = [&](const Progress &now)
  {
    history.push_back(now);
    const int window = 10;
    return now.error_energy < 1e-8 * history[0].error_energy || now.iteration == 300 ||
           (now.iteration > window && history[now.iteration - window].gained_energy > 0.97 * now.gained_energy);
  };
  if (!conjugate_gradients<Complex>(richer_matrix, std::ref(*smoother), residual, error, 1000, has_settled))
    throw RunError("the solver for the field's error estimate broke down.");
  if (!accuracy)
    return error;

  // Its effect at a distance, and the solver's own error, lie in the lower space.
  const double energy = std::abs(inner(into_richer.transposed(richer_source), solution));
  ComplexVector correction(solution.size());
  reduce(into_richer.transposed(difference(residual, richer_matrix(error))), correction,
         [&](const Progress &progress) { return progress.error_energy <= *accuracy * *accuracy * energy; });
  add(error, 1.0, into_richer(correction));
  return error;
}

std::vector<double> FieldEquations::cell_norms(const ComplexVector &function) const
{
  const Space &space = richer().space();
  const ComplexVector extended = space.extend(function);
  std::vector<double> norms;
  for (const int cell : space.cells())
  {
    const ComplexVector in = space.read(cell, extended);
    ComplexVector out(in.size());
    richer().formulation->apply(cell, present->on(cell), in.data(), out.data());
    Complex energy = 0;
    for (std::size_t i = 0; i < in.size(); ++i)
      energy += std::conj(in[i]) * out[i];
    norms.push_back(std::sqrt(std::abs(energy)));
  }
  return norms;
}
} // namespace eddyheat

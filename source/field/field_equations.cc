#include <eddyheat/field/field_equations.h>

#include <eddyheat/linalg/gmres.h>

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

auto method_for(const OperatingPoints *tangents)
{
  return tangents != nullptr ? gmres : conjugate_gradients<Complex>;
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

void FieldEquations::Kept::update_if_void(const Medium &present)
{
  if (medium)
    return;
  preconditioner->update(present);
  medium = present;
  is_fresh = true;
  best_pace = HUGE_VAL;
  wasted = 0;
}

void FieldEquations::Kept::review(int iterations, double digits)
{
  if (iterations == 0 || !(digits > 0.5 && digits < HUGE_VAL))
    return;
  best_pace = std::min(best_pace, iterations / digits);
  wasted += std::max(0.0, iterations - 1.2 * best_pace * digits - 1);
  if (wasted > preconditioner->update_cost())
    medium.reset();
}

void FieldEquations::set_medium(Medium medium, const PointValues &loss_density)
{
  present = std::move(medium);
  solver.is_fresh = false;
  if (solver.medium && solver.medium->distance(*present, loss_density) > 0.15)
    solver.medium.reset();
  smoother.medium.reset();
}

LinearMap<Complex> FieldEquations::matrix(const Level &level, const OperatingPoints *tangents, bool whole) const
{
  const auto kernel = [this, &level, tangents, whole](int cell, const Complex *in, Complex *out)
  {
    CellCoefficients coefficients = present->on(cell);
    if (tangents != nullptr && tangents->covers(cell))
    {
      tangents->apply(*level.formulation, cell, in, out, whole);
      coefficients.reluctivity = nullptr;
    }
    if (coefficients.reluctivity != nullptr || coefficients.conductivity != nullptr)
      level.formulation->apply(cell, coefficients, in, out);
  };
  return [&level, kernel](const ComplexVector &x) { return level.space().apply(x, kernel); };
}

ComplexVector FieldEquations::residual(const Level &level, ComplexVector source, const ComplexVector &field,
                                       const OperatingPoints *tangents, bool whole) const
{
  return difference(std::move(source), matrix(level, tangents, whole)(field));
}

int FieldEquations::reduce(const ComplexVector &residual, ComplexVector &x,
                           const std::function<bool(const Progress &)> &done, const OperatingPoints *tangents)
{
  if (!solver.preconditioner)
    solver.preconditioner = solved().formulation->solver();
  solver.update_if_void(*present);
  const int most_iterations = solver.is_fresh ? 1000 : 100;
  const ComplexVector start = x;
  double first = 0, last = 0;
  const auto watched = [&](const Progress &now)
  {
    first = now.iteration == 0 ? now.error_energy : first;
    last = now.error_energy;
    return done(now);
  };
  if (const auto n = method_for(tangents)(matrix(solved(), tangents), std::ref(*solver.preconditioner), residual, x,
                                          most_iterations, watched))
  {
    if (tangents != nullptr)
      solver.review(*n, std::log10(first / last) / 2);
    return *n;
  }
  if (solver.is_fresh)
    throw RunError("the field's solver did not converge in " + std::to_string(most_iterations) +
                   " iterations. Loosen Mesh/Tolerance, or look for extreme sizes or properties.");
  solver.medium.reset();
  x = start;
  return reduce(residual, x, done, tangents);
}

ComplexVector FieldEquations::solve(const ComplexVector &source, double accuracy, RecentSolutions &recent)
{
  ComplexVector residual = source, x = recent.project(matrix(solved(), nullptr), residual);
  last_iterations = reduce(residual, x,
                           [&](const Progress &progress)
                           { return progress.error_energy <= accuracy * accuracy * std::abs(inner(source, x)); });
  if (last_iterations > 0)
    recent.remember(x);
  return x;
}

ComplexVector FieldEquations::detail(const ComplexVector &richer_residual, const OperatingPoints *tangents)
{
  if (!smoother.preconditioner)
    smoother.preconditioner = richer().formulation->smoother();
  smoother.update_if_void(*present);

  // What the lower degree cannot hold varies within cells, so smoothing finds it. Flat cells slow that down: go on
  // until further steps add little. Tangents are only a step of Newton's method, and not worth many digits.
  const double reduction = tangents != nullptr ? 1e-3 : 1e-8;
  ComplexVector result(richer_residual.size());
  std::vector<Progress> history;
  const auto has_settled = [&](const Progress &now)
  {
    history.push_back(now);
    const int window = 10;
    return now.error_energy < reduction * history[0].error_energy || now.iteration == 300 ||
           (now.iteration > window && history[now.iteration - window].gained_energy > 0.97 * now.gained_energy);
  };
  if (!method_for(tangents)(matrix(richer(), tangents), std::ref(*smoother.preconditioner), richer_residual, result,
                            1000, has_settled))
    throw RunError("the solver for the field's error estimate broke down.");
  return result;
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

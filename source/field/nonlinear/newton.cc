#include <eddyheat/field/nonlinear/newton.h>

#include <eddyheat/field/nonlinear/convergence_failure.h>

namespace eddyheat
{
namespace
{
/// The forcing term of the inexact Newton method. Until the last step, Newton's own error is not much smaller.
constexpr double forcing = 0.03;

/// The relative accuracy of the responses to the currents, and the least of a field before the tangents move to it.
constexpr double rough_accuracy = 2e-3;

/// A tangent whose system takes more iterations than this is too steep to be worth them, unless its floor is at 1.
constexpr int many_iterations = 300;

constexpr int most_enriched_steps = 6;

double energy_of(const ComplexVector &source, const ComplexVector &field)
{
  return std::abs(inner(source, field));
}

void count(int iterations, LinearSolveCounts &work)
{
  work.solves += iterations > 0 ? 1 : 0;
  work.iterations += iterations;
}

void update_responses(FieldEquations &equations, const Linearisation &tangents, Superposition &state,
                      LinearSolveCounts &work)
{
  for (std::size_t k = 0; k < state.free.size(); ++k)
    for (const int part : {0, 1})
    {
      Circuit::PerPort ampere(state.currents.size());
      ampere[state.free[k]] = unit_currents[part];
      const ComplexVector source = state.level->source(ampere);
      ComplexVector &response = state.responses[k][part];
      response.resize(source.size());
      const double known = energy_of(source, response);
      const auto done = [&](const IterationState &now)
      { return now.error_energy <= rough_accuracy * rough_accuracy * (known > 0 ? known : now.gained_energy); };
      const ComplexVector residual = equations.residual(*state.level, source, response, &tangents, false);
      count(equations.reduce(residual, response, done, &tangents), work);
    }
}

/// Shortens Newton's steps while the residual does not fall, and lengthens them again.
class Damping
{
public:
  double share_after(double residual_energy)
  {
    stalls = residual_energy < 0.9 * least ? 0 : stalls + 1;
    least = std::min(least, residual_energy);
    if (stalls == 0)
      share = std::min(1.0, 1.5 * share);
    else if (stalls % 3 == 0)
      share = std::max(share / 2, 0.1);
    return share;
  }

private:
  double least = HUGE_VAL, share = 1;
  int stalls = 0;
};

/// Beyond the knee of a square curve the tangent is next to flat, and says nothing of where the point will go. As in
/// the method of Levenberg and Marquardt, its slope gets a floor that falls with the relative residual.
double next_slope_floor(double floor, int step, int iterations, double residual)
{
  constexpr int patience = 5;
  return std::min(step < patience && iterations < many_iterations ? low_slope_floor : 1, std::max(floor / 2, residual));
}
} // namespace

LinearSolveCounts solve_nonlinear(FieldEquations &equations, const std::vector<MaterialCoefficients> &media,
                                  const PointValues &loss_density, Linearisation &tangents, Superposition &state,
                                  const CircuitSolve &solve_circuit, double accuracy)
{
  constexpr int most_steps = 200;
  LinearSolveCounts work;
  Damping damping;
  double slope_floor = low_slope_floor;
  double earlier = 0; // the last step's residual
  for (int step = 0; step < most_steps; ++step)
  {
    std::vector<MaterialCoefficients> means = media;
    for (MaterialCoefficients &mean : means)
      tangents.write_means(mean);
    equations.set_media(std::move(means), loss_density);

    const ComplexVector source = state.source();
    const double known = energy_scale(source, state.field);
    double first = 0;
    const auto done = [&](const IterationState &now)
    {
      first = now.iteration == 0 ? now.error_energy : first;
      const double energy = std::max(known, now.gained_energy);
      return now.error_energy <= accuracy * accuracy * energy ||
             (now.iteration >= many_iterations && slope_floor < 1) ||
             now.error_energy <= std::min(forcing * forcing * first, rough_accuracy * rough_accuracy * energy);
    };
    const int iterations = equations.reduce(equations.residual(*state.level, source, state.field, &tangents),
                                            state.field, done, &tangents);
    count(iterations, work);

    const bool is_slow = iterations > 0 && first > 0.1 * earlier;
    if (step == 0 || is_slow || first > 25 * rough_accuracy * rough_accuracy * known)
      update_responses(equations, tangents, state, work);
    earlier = first;
    const ComplexVector before = state.field;
    solve_circuit();
    const ComplexVector more_source = difference(state.source(), source);
    const double moved = energy_of(more_source, difference(state.field, before));
    if (iterations == 0 && moved <= accuracy * accuracy * known)
      return work;
    tangents.move(*state.level->formulation, state.field, step == 0 ? 1 : damping.share_after(first / known));
    slope_floor = next_slope_floor(slope_floor, step, iterations, known > 0 ? std::sqrt(first / known) : 1);
    tangents.set_slope_floor(slope_floor);
  }
  throw convergence_failure(equations.spaces.problem, false,
                            "the saturating field did not converge in " + std::to_string(most_steps) +
                                " of Newton's steps",
                            "Smooth the B-H curve, or look for an extreme drive");
}

void solve_enriched(FieldEquations &equations, Linearisation *tangents, Superposition &state,
                    const CircuitSolve &solve_circuit, double accuracy, const SolutionProjection *corrections)
{
  const Discretisation &spaces = equations.spaces;
  double first_energy = 0, magnetic_gain = 0;
  if (tangents != nullptr)
    tangents->set_slope_floor(low_slope_floor);
  for (int step = 0; step < most_enriched_steps; ++step)
  {
    // The vectors of the enriched space take most of a run's memory, so none is kept for longer than it must be.
    const auto residual = [&] { return equations.residual(*state.level, state.source(), state.field, tangents); };
    const Complex whole = inner(state.source(), state.field);
    const double magnetic_before = whole.real();
    const bool is_resistive = std::abs(whole) > 3 * std::abs(magnetic_before);
    double energy = 0;
    if (tangents == nullptr && !spaces.is_lumped())
      equations.add_hierarchical_correction(residual(), state.field, corrections);
    else
    {
      const ComplexVector before = residual(),
                          hierarchical_correction = equations.hierarchical_correction(before, tangents);
      add(state.field, 1.0, hierarchical_correction);
      energy = energy_of(before, hierarchical_correction);
    }

    // The correction's far field, and the solver's own error, lie in the lower space.
    const double allowed = std::max(accuracy * accuracy * energy_scale(state.source(), state.field),
                                    tangents != nullptr ? 4 * forcing * forcing * energy : 0);
    const ComplexVector left = spaces.restricted(residual(), state.n_tones);
    ComplexVector change(left.size());
    equations.correct(
        left, change, [&](const IterationState &now) { return now.error_energy <= allowed; }, tangents);
    add(state.field, 1.0, spaces.embedded(change, state.n_tones));
    energy += energy_of(left, change);
    // Smoothing stops when the whole energy has settled. Where that is nearly all loss, its magnetic part may not have.
    const double gain = is_resistive ? inner(state.source(), state.field).real() - magnetic_before : 0;
    magnetic_gain += gain;
    const bool has_settled = std::abs(gain) <= 0.1 * std::abs(magnetic_gain);
    solve_circuit();
    // The error of lumping reaches far, and smoothing finds the rest only once that is gone.
    if (has_settled && tangents == nullptr && (step > 0 || !spaces.is_lumped()))
      return;
    if (tangents != nullptr)
      tangents->move(*state.level->formulation, state.field, 1);
    // A power's error is of second order in the field's, and so is what the first of Newton's steps leaves.
    first_energy = step == 0 ? energy : first_energy;
    if (has_settled && step > 0 && energy <= std::max(0.04 * first_energy, allowed))
      return;
  }
}
} // namespace eddyheat

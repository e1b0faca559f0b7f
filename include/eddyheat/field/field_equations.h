#pragma once

#include <eddyheat/fem/embedding.h>
#include <eddyheat/field/formulation.h>
#include <eddyheat/linalg/recent_solutions.h>

namespace eddyheat
{
/// The field's linear systems on one mesh: that of the case's degree, and the richer one of a degree more.
class FieldEquations
{
public:
  /// A formulation with its source for each coil.
  struct Level
  {
    std::unique_ptr<Formulation> formulation;
    std::vector<RealVector> sources;

    const Space &space() const { return formulation->space(); }

    /// The sum of each coil's source times its factor.
    ComplexVector source(const std::vector<Complex> &factors) const;
  };

  FieldEquations(const Case &problem, const MaterialPoints &points, const Windings &windings);

  const Level &solved() const { return levels[0]; }
  const Level &richer() const { return levels[1]; }
  const Embedding &embedding() const { return into_richer; }

  /// The medium of the matrices.
  const Medium &medium() const { return *present; }
  bool has_medium() const { return present.has_value(); }

  /// The preconditioner is kept while it serves. `loss_density` says where a change counts.
  void set_medium(Medium medium, const PointValues &loss_density);

  /// Solves until the error's energy norm is `accuracy` times the solution's, starting from the span of `recent`
  /// and adding to it. Throws RunError on all ranks.
  ComplexVector solve(const ComplexVector &source, double accuracy, RecentSolutions &recent);

  /// Of the last solve().
  int iterations() const { return last_iterations; }

  /// Nearly the richer system's solution less the embedded `solution`: the error of the latter, from its space and
  /// from its solver. Without an `accuracy`, only the part that does not reach far, at less cost.
  ComplexVector error(const ComplexVector &solution, const ComplexVector &richer_source,
                      std::optional<double> accuracy);

  /// The energy norm on each cell of a function of the richer space.
  std::vector<double> cell_norms(const ComplexVector &function) const;

private:
  LinearMap<Complex> matrix(const Level &level) const;
  int reduce(const ComplexVector &residual, ComplexVector &x, const std::function<bool(const Progress &)> &done);

  std::array<Level, 2> levels;
  Embedding into_richer;
  std::optional<Medium> present, of_solver;
  std::unique_ptr<Preconditioner> solver, smoother;
  bool solver_is_fresh = false;
  int last_iterations = 0;
};
} // namespace eddyheat

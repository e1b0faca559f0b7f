#pragma once

#include <eddyheat/fem/embedding.h>
#include <eddyheat/field/operating_points.h>
#include <eddyheat/linalg/recent_solutions.h>

namespace eddyheat
{
/// The field's linear systems on one mesh: that of the case's degree, and the richer one of a degree more.
///
/// Where a function takes `tangents`, they replace the medium's reluctivity on the cells that they cover. Without
/// them the system is the medium's, which is complex symmetric.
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

  /// The preconditioners are kept while they serve. `loss_density` says where a change counts.
  void set_medium(Medium medium, const PointValues &loss_density);

  /// The source less what the field gives. With tangents and not `whole`, the field is a change of one.
  ComplexVector residual(const Level &level, ComplexVector source, const ComplexVector &field,
                         const OperatingPoints *tangents = nullptr, bool whole = true) const;

  /// Solves until the error's energy norm is `accuracy` times the solution's, starting from the span of `recent`
  /// and adding to it. Throws RunError on all ranks.
  ComplexVector solve(const ComplexVector &source, double accuracy, RecentSolutions &recent);

  /// Improves `x` in the solved space, given its residual, until `done`. Returns the iterations. Throws likewise.
  int reduce(const ComplexVector &residual, ComplexVector &x, const std::function<bool(const Progress &)> &done,
             const OperatingPoints *tangents = nullptr);

  /// Of the last solve().
  int iterations() const { return last_iterations; }

  /// The part of the answer to a residual of the richer space that does not reach far. That is all of what the solved
  /// space cannot hold.
  ComplexVector detail(const ComplexVector &richer_residual, const OperatingPoints *tangents = nullptr);

  /// The energy norm on each cell of a function of the richer space.
  std::vector<double> cell_norms(const ComplexVector &function) const;

private:
  /// A preconditioner, with the medium that it was made for.
  struct Kept
  {
    std::unique_ptr<Preconditioner> preconditioner;
    std::optional<Medium> medium;
    bool is_fresh = false;
    double best_pace = HUGE_VAL; ///< iterations for each digit gained, since the update
    double wasted = 0;           ///< iterations beyond that pace

    void update_if_void(const Medium &present);
    /// Voids it once its age has cost as much as an update. That catches changes too local to move a medium's mean.
    void review(int iterations, double digits);
  };

  LinearMap<Complex> matrix(const Level &level, const OperatingPoints *tangents, bool whole = false) const;

  std::array<Level, 2> levels;
  Embedding into_richer;
  std::optional<Medium> present;
  Kept solver, smoother;
  int last_iterations = 0;
};
} // namespace eddyheat

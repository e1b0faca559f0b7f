#pragma once

#include <eddyheat/fem/embedding.h>
#include <eddyheat/field/formulation.h>
#include <eddyheat/field/stress_shell.h>

#include <map>

namespace eddyheat
{
/// A formulation with its source for each coil. A vector of it holds the unknowns of one or more tones in a row.
struct Level
{
  std::unique_ptr<Formulation> formulation;
  std::vector<RealVector> sources;

  const Space &space() const { return formulation->space(); }

  /// The sum of each port's source times its factor.
  ComplexVector source(const std::vector<Complex> &factors) const;

  /// The flux that each port links. Collective.
  std::vector<Complex> linkages(const ComplexVector &field, int n_tones) const;

  ComplexVector part(const ComplexVector &vector, int tone) const;

  /// The results of `function(tone)` in a row.
  template <class Function>
  static ComplexVector joined(int n_tones, const Function &function)
  {
    ComplexVector all = function(0);
    for (int tone = 1; tone < n_tones; ++tone)
    {
      const ComplexVector next = function(tone);
      all.insert(all.end(), next.begin(), next.end());
    }
    return all;
  }
};

/// What all tones share on one mesh: the spaces of the case's degree, and of one degree more for the error.
class Discretisation
{
public:
  Discretisation(const Case &problem, const MaterialPoints &points);

  const Level &solved() const { return levels[0]; }
  const Level &richer() const { return levels[1]; }
  bool is_lumped() const { return problem.lumps(problem.electromagnetics->degree); }

  /// A function of the solved level in the richer one, and the transpose. Collective.
  ComplexVector embedded(const ComplexVector &function, int n_tones) const;
  ComplexVector restricted(const ComplexVector &functional, int n_tones) const;

  /// The richer level's smoothers are large and seldom needed, so all equations take turns with the same few. This is
  /// that of a slot, made for the medium with that stamp. Collective.
  Preconditioner &smoother(std::size_t slot, const Medium &medium, long stamp);
  /// Made when it is first asked for.
  const StressShell &shell_round(int region) const;

  /// Boundary elements give only the force on a whole body. That cannot be shared out between two of its regions if
  /// Lorentz's force will do for neither.
  bool knows_force(int region) const;

  long new_stamp() { return ++last_stamp; }

  const Case &problem;
  const MaterialPoints &points;
  const Windings windings;

private:
  std::array<Level, 2> levels;
  Embedding embedding;
  std::vector<std::pair<std::unique_ptr<Preconditioner>, long>> smoothers;
  long last_stamp = 0;
  mutable std::map<int, StressShell> shells;
};
} // namespace eddyheat

#pragma once

#include <eddyheat/field/bem/surface_equations.h>

namespace eddyheat
{
/// A 3D case's separately refined boundary-element mesh, with its equations. It outlasts changes of the volume mesh.
class BemDiscretisation
{
public:
  /// Throws InputError for surfaces that cannot be solved, or not within most_unknowns().
  BemDiscretisation(const Case &problem, const AdaptiveMesh &mesh);

  SurfaceMesh &mesh() { return *current; }
  const SurfaceMesh &mesh() const { return *current; }
  long n_unknowns() const { return current->spaces[1].size(); }
  long most_unknowns() const;

  /// For one of SurfaceMesh::spaces. They keep their last solutions.
  SurfaceEquations &equations(std::size_t tone, int level);

  /// The elements that would follow from a mark for each element and direction, which the first rank has. They stay as
  /// they are if that would do no more than remove a few, since each change builds the operators again. Collective.
  std::vector<BoundaryElement> proposal(const std::vector<Mark> &marks) const;
  void set_elements(std::vector<BoundaryElement> elements);

  /// Each tone's X at the last solve on these elements, from which a new model takes the saturation. May be empty.
  std::vector<ComplexVector> last_fields;

private:
  SurfaceSetting setting;
  std::unique_ptr<SurfaceMesh> current;
  std::map<std::pair<std::size_t, int>, SurfaceEquations> all_equations;
};
} // namespace eddyheat

#include <eddyheat/field/bem/bem_discretisation.h>

namespace eddyheat
{
BemDiscretisation::BemDiscretisation(const Case &problem, const AdaptiveMesh &mesh) : setting(problem, mesh)
{
  std::vector<BoundaryElement> elements(setting.topology.faces.size());
  for (std::size_t face = 0; face < elements.size(); ++face)
    elements[face].face = static_cast<int>(face);
  const long degree = setting.integrals.basis.degree(), unknowns = static_cast<long>(elements.size()) * degree * degree;
  if (unknowns > most_unknowns())
    throw InputError(problem.mesh.origin,
                     "the start mesh's surfaces would have about " + std::to_string(unknowns) +
                         " unknowns, and may have " + std::to_string(most_unknowns()),
                     "Raise Mesh/Cell size, set Electromagnetics/Degree = 1, or simplify the geometry");
  current = std::make_unique<SurfaceMesh>(setting, std::move(elements));
}

long BemDiscretisation::most_unknowns() const
{
  // Each takes about thirty times the memory of one in an air mesh.
  return std::max(std::min(setting.problem.mesh.maximum_unknowns, 150000L), setting.problem.mesh.maximum_unknowns / 10);
}

SurfaceEquations &BemDiscretisation::equations(std::size_t tone, int level)
{
  return all_equations.try_emplace({tone, level}, *current, current->spaces.at(level)).first->second;
}

std::vector<BoundaryElement> BemDiscretisation::proposal(const std::vector<Mark> &marks) const
{
  RealVector codes(2 * current->elements.size());
  std::transform(marks.begin(), marks.end(), codes.begin(), [](Mark mark) { return static_cast<double>(mark); });
  ranks::max(codes);
  const std::vector<Mark> shared = mapped(codes, [](double code) { return static_cast<Mark>(code); });
  std::vector<BoundaryElement> elements = adapted(current->elements, shared);
  const bool pays = contains(shared, Mark::refine) || 10 * elements.size() < 9 * current->elements.size();
  return pays ? elements : current->elements;
}

void BemDiscretisation::set_elements(std::vector<BoundaryElement> elements)
{
  if (elements == current->elements)
    return;
  all_equations.clear();
  last_fields.clear();
  current.reset();
  current = std::make_unique<SurfaceMesh>(setting, std::move(elements));
}
} // namespace eddyheat

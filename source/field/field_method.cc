#include <eddyheat/field/field_method.h>

#include <eddyheat/field/bem/bem_field_solver.h>
#include <eddyheat/field/fem/solver/fem_field_solver.h>

namespace eddyheat
{
namespace
{
class FiniteElementMethod : public FieldMethod
{
public:
  FiniteElementMethod(const Case &problem, const MaterialPoints &points) : spaces(problem, points) {}

  long n_unknowns() const override { return spaces.solved().space().partitioner().n_global(); }
  long n_own_unknowns() const override { return spaces.solved().space().n_owned(); }
  bool knows_force(int region) const override { return spaces.knows_force(region); }

  std::unique_ptr<FieldSolver> make_solver(std::vector<FrequencyComponent> tones) override
  {
    return std::make_unique<FemFieldSolver>(spaces, std::move(tones));
  }

private:
  Discretisation spaces;
};

class BoundaryElementMethod : public FieldMethod
{
public:
  BoundaryElementMethod(const Case &problem, const MaterialPoints &points, BemDiscretisation &surfaces)
      : points(points), surfaces(surfaces), windings(problem, points)
  {
  }

  long n_unknowns() const override { return surfaces.n_unknowns(); }
  long n_own_unknowns() const override { return surfaces.n_unknowns(); }
  bool knows_force(int /*region*/) const override { return false; }

  std::unique_ptr<FieldSolver> make_solver(std::vector<FrequencyComponent> tones) override
  {
    return std::make_unique<BemFieldSolver>(surfaces, points, windings, std::move(tones));
  }

private:
  const MaterialPoints &points;
  BemDiscretisation &surfaces;
  const Windings windings;
};
} // namespace

std::unique_ptr<FieldMethod> finite_element_method(const Case &problem, const MaterialPoints &points)
{
  return std::make_unique<FiniteElementMethod>(problem, points);
}

std::unique_ptr<FieldMethod> boundary_element_method(const Case &problem, const MaterialPoints &points,
                                                     BemDiscretisation &surfaces)
{
  return std::make_unique<BoundaryElementMethod>(problem, points, surfaces);
}
} // namespace eddyheat

#pragma once

#include <eddyheat/field/field_solver.h>

#include <memory>

namespace eddyheat
{
class BemDiscretisation;

/// How the field is discretised on one mesh: what its solvers share, whatever their frequencies.
class FieldMethod
{
public:
  virtual ~FieldMethod() = default;

  /// Of one frequency. A field on surfaces is whole on each rank.
  virtual long n_unknowns() const = 0;
  virtual long n_own_unknowns() const = 0;

  /// Whether FieldSolver::forces() has that region's.
  virtual bool knows_force(int region) const = 0;

  virtual std::unique_ptr<FieldSolver> make_solver(std::vector<FrequencyComponent> tones) = 0;
};

/// Finite elements in the regions, and in the air unless that has boundary elements in 2D.
std::unique_ptr<FieldMethod> finite_element_method(const Case &problem, const MaterialPoints &points);

/// Boundary elements alone, in 3D.
std::unique_ptr<FieldMethod> boundary_element_method(const Case &problem, const MaterialPoints &points,
                                                     BemDiscretisation &surfaces);
} // namespace eddyheat

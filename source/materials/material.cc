#include <eddyheat/materials/material.h>

#include <limits>

namespace eddyheat
{
bool Material::conducts() const
{
  return !conductivity.equals(0);
}

bool Material::is_magnetic() const
{
  return magnetism.is_magnetic();
}

double Material::skin_depth(const Conditions &at) const
{
  const double inverse_square = pi * at.frequency * mu0 * magnetism.relative_permeability(at) * conductivity(at);
  return inverse_square > 0 ? 1 / std::sqrt(inverse_square) : std::numeric_limits<double>::infinity();
}
} // namespace eddyheat

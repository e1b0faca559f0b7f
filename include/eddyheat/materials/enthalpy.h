#pragma once

#include <eddyheat/materials/material.h>

namespace eddyheat
{
/// The integral over temperature of a material's density times its specific heat.
class Enthalpy
{
public:
  struct Value
  {
    double enthalpy; ///< J/m³, zero at the reference temperature
    double capacity; ///< its derivative, J/(m³ K)
  };

  /// The properties are read only between `reference` and the temperatures that are asked for.
  Enthalpy(const Material &material, double reference, double frequency);

  Value operator()(double temperature, const Vec3 &place) const;
};
} // namespace eddyheat

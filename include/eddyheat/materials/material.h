#pragma once

#include <eddyheat/materials/property.h>

#include <optional>
#include <string>

namespace eddyheat
{
/// What a region is made of. The default is air.
struct Material
{
  std::string name = "air";
  Property conductivity = 0; ///< S/m
  Property relative_permeability = 1;
  std::optional<Property> thermal_conductivity; ///< W/(m K)
  std::optional<Property> specific_heat;        ///< J/(kg K)
  std::optional<Property> density;              ///< kg/m³

  /// False only if the conductivity is the constant 0.
  bool conducts() const;

  /// False only if the relative permeability is the constant 1.
  bool is_magnetic() const;

  /// In m; infinite where the material does not conduct.
  double skin_depth(const Conditions &at) const;
};
} // namespace eddyheat

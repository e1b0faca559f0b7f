#pragma once

#include <eddyheat/materials/material.h>

#include <algorithm>

/// Besides the ranges that its entries state, a material's `validities` hold those that follow from what the case
/// leaves unsaid. They bear these names in place of an entry's.
namespace eddyheat::temperature_limits
{
/// Up to which a ferromagnetic material without a Curie point is plausible.
constexpr const char *magnetic = "magnetic state";

/// Up to which a region is solid, unless it may melt.
constexpr const char *solid = "solid state";

/// A relative permeability up to this is that of a paramagnet or an austenitic steel, which has no Curie point.
constexpr double most_paramagnetic = 1.1;

inline bool is_one(const Validity &validity)
{
  return validity.entry == magnetic || validity.entry == solid;
}

/// Null if the material has no such limit.
inline const Validity *find(const Material &material, const char *name)
{
  const auto found = std::find_if(material.validities.begin(), material.validities.end(),
                                  [name](const Validity &validity) { return validity.entry == name; });
  return found != material.validities.end() ? &*found : nullptr;
}
} // namespace eddyheat::temperature_limits

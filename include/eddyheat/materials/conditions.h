#pragma once

#include <eddyheat/base/constants.h>
#include <eddyheat/base/vec3.h>

namespace eddyheat
{
/// What a property may depend on, in SI.
struct Conditions
{
  double temperature = room_temperature;
  double time = 0;
  double frequency = 0;
  Vec3 place{};                                ///< x, y, z
  double field_strength = 0, flux_density = 0; ///< peak
  double austenite = 0;                        ///< its volume fraction; it is not magnetic at any temperature
};

enum class Variable
{
  temperature,
  time,
  frequency,
  place,
  field_strength,
  flux_density
};

/// The value of any variable but the place.
inline double value_of(Variable variable, const Conditions &at)
{
  switch (variable)
  {
  case Variable::temperature:
    return at.temperature;
  case Variable::time:
    return at.time;
  case Variable::frequency:
    return at.frequency;
  case Variable::field_strength:
    return at.field_strength;
  default:
    return at.flux_density;
  }
}
} // namespace eddyheat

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
  Vec3 place{}; ///< x, y, z
};

enum class Variable
{
  temperature,
  time,
  frequency,
  place
};
} // namespace eddyheat

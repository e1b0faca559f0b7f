#pragma once

#include <eddyheat/base/constants.h>
#include <eddyheat/base/vec3.h>

#include <memory>
#include <vector>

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

/// A constant, a formula or a table, in SI. Copies are cheap.
class Property
{
public:
  Property(double constant = 0); // NOLINT(google-explicit-constructor): a number is a property

  /// Throws RunError, naming the entry and the conditions, for a value that is not finite or not physical.
  double operator()(const Conditions &at) const;

  bool depends_on(Variable variable) const;
  bool is_constant() const;

  /// The arguments of a table's rows, if it is one against `variable`.
  std::vector<double> corners(Variable variable) const;
};
} // namespace eddyheat

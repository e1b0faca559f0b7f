#pragma once

#include <eddyheat/materials/conditions.h>

#include <algorithm>
#include <vector>

namespace eddyheat
{
/// Values against any variable but the place, in SI: linear between the rows and constant beyond them.
struct LinearTable
{
  Variable variable = Variable::temperature;
  std::vector<double> arguments; ///< at least one, strictly rising
  std::vector<double> values;

  double operator()(const Conditions &at) const
  {
    const double x = value_of(variable, at);
    if (std::isnan(x))
      return x;
    if (x <= arguments.front())
      return values.front();
    if (x >= arguments.back())
      return values.back();
    const auto i = std::upper_bound(arguments.begin(), arguments.end(), x) - arguments.begin();
    const double share = (x - arguments[i - 1]) / (arguments[i] - arguments[i - 1]);
    return values[i - 1] + share * (values[i] - values[i - 1]);
  }
};
} // namespace eddyheat

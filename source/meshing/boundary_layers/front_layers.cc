#include <eddyheat/meshing/boundary_layers/front_layers.h>

#include <eddyheat/base/bisection.h>

#include <cmath>

namespace eddyheat::meshing
{
double FrontLayers::count(double thickness) const
{
  return std::log1p((growth - 1) * thickness / first) / std::log(growth);
}

FrontLayers FrontLayers::at_most(double layers, double steepest) const
{
  if (count(depth) <= layers)
    return *this;
  const auto is_enough = [&](double rate) { return FrontLayers{first, rate}.count(depth) <= layers; };
  const auto [lower, upper] = bisect(is_enough, growth, steepest, 29);
  return {first, (lower + upper) / 2, depth};
}
} // namespace eddyheat::meshing

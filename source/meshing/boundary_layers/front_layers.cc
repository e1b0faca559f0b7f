#include <eddyheat/meshing/boundary_layers/front_layers.h>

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
  FrontLayers result = *this;
  double lower = growth, upper = steepest;
  for (int i = 0; i < 30; ++i)
  {
    result.growth = (lower + upper) / 2;
    (result.count(depth) > layers ? lower : upper) = result.growth;
  }
  return result;
}
} // namespace eddyheat::meshing

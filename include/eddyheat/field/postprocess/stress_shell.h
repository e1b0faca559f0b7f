#pragma once

#include <eddyheat/field/sources/windings.h>

namespace eddyheat
{
/// The eggshell method for the force on a region: the integral of -(Maxwell stress) · grad g over the air, for any g
/// that falls from 1 on the region to 0 on everything else. A wide shell is more accurate than a surface integral.
struct StressShell
{
  struct Part
  {
    int cell;
    std::vector<Vec3> gradients; ///< of g at the Gauss points, times their volumes
    std::vector<double> values;  ///< likewise g itself, in a region that touches this one; else empty
  };

  StressShell(const Case &problem, const MaterialPoints &points, const Windings &windings, int region);

  std::vector<Part> parts;
};
} // namespace eddyheat

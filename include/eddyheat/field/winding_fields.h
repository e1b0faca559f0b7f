#pragma once

#include <eddyheat/bem/volume_current.h>
#include <eddyheat/geometry/coarse_mesh.h>
#include <eddyheat/input/case.h>

#include <map>

namespace eddyheat
{
/// The fields of a 3D case's stranded coils in empty space, for one ampere.
class WindingFields
{
public:
  /// `accuracy` is relative, and `clearance` as PatchIntegrals::clearance().
  WindingFields(const Case &problem, const CoarseMesh &mesh, double accuracy, double clearance);

  /// Zero for a solid coil. `pose` is the coil's, as the places see it.
  std::vector<bem::VolumeCurrent::Values> at(int coil, const Pose &pose, std::vector<Vec3> places) const;

  /// The inductance between two coils over μ0, with the first in that pose as the second sees it. Collective.
  double linkage(int coil, int other, const Pose &pose) const;

private:
  std::vector<std::vector<bem::VolumeCurrent>> coils; ///< with one for each region
  mutable std::map<std::pair<int, int>, std::pair<Pose, double>> known;
};
} // namespace eddyheat

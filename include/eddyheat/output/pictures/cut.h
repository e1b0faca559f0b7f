#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/output/pictures/shown_fields.h>

namespace eddyheat
{
/// The plane on which one coordinate has a value.
struct CutPlane
{
  int normal = 2;
  double place = 0;
  std::string reason = {}; ///< what it passes through, for a reader
};

/// Fields on the triangles of a plane. Its two coordinates are the mesh's others, in their order.
struct Cut
{
  std::vector<std::array<double, 2>> points;
  std::vector<int> regions;  ///< of each point
  std::vector<float> values; ///< all fields at the first point, then at the next
  std::vector<std::array<int, 3>> triangles;
  std::vector<std::array<int, 2>> edges; ///< they outline the mesh's cells
};

/// This rank's cells of a plane mesh, on at most so many subdivisions.
Cut whole_plane(const Snapshot &snapshot, const std::vector<ShownField> &fields, int most_subdivisions);

/// Through this rank's cells of a 3D mesh. A plane between two cells shows the upper one.
Cut cut_through(const Snapshot &snapshot, const std::vector<ShownField> &fields, const CutPlane &plane);

/// The parts of all ranks on the first, and nothing on the others. Collective.
Cut gathered(Cut own);

/// Where to cut a 3D snapshot: upright through the middle of the hottest workpiece, or along a mirror plane, and level
/// through its hottest point. Where no temperature stands out, the greatest loss counts. Collective.
std::vector<CutPlane> cut_planes(const Case &problem, const Snapshot &snapshot);
} // namespace eddyheat

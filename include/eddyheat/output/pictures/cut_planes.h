#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/output/pictures/cut.h>

namespace eddyheat
{
/// Where to cut a 3D snapshot: upright through the middle of the hottest workpiece, or along a mirror plane, and level
/// through its hottest point. Where no temperature stands out, the greatest loss counts. Collective.
std::vector<CutPlane> cut_planes(const Case &problem, const Snapshot &snapshot);
} // namespace eddyheat

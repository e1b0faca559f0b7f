#pragma once

#include <eddyheat/case/case.h>

namespace eddyheat::input
{
/// Whether later regions leave some of this one on the axis: a ring may be a disc with a hole of air.
bool touches_axis(const std::vector<Region> &regions, int index);
} // namespace eddyheat::input

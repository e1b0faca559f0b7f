#pragma once

#include <eddyheat/input/syntax/section.h>
#include <eddyheat/materials/magnetic/static_curve.h>

namespace eddyheat::input
{
/// From an entry that gives the relative permeability, of H or not. Like the other here, it throws InputError.
StaticCurve read_permeability(Section &section, const Entry &entry);

/// From an entry that gives B against H.
StaticCurve read_bh_curve(Section &section, const Entry &entry);
} // namespace eddyheat::input

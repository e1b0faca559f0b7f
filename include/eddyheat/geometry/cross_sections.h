#pragma once

#include <eddyheat/case/case.h>

namespace eddyheat::meshing
{
/// Gives each saturating region with eddy currents the equivalent permeability of its cross-section, if the case asks
/// for that. The shapes must have been measured.
void set_equivalent_permeabilities(Case &problem);
} // namespace eddyheat::meshing

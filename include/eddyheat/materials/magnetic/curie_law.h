#pragma once

#include <eddyheat/materials/property.h>

namespace eddyheat
{
/// Iron's spontaneous magnetisation against temperature, scaled to that Curie temperature in K, over its value at 20 C.
///
/// It is the law of Kuz'min (2008, Phys. Rev. B 77, 184431), which ends with an infinite slope. A strong field rounds
/// that end over some kelvin. Here a cubic does, within half a per cent on either side of the Curie temperature.
Property curie_factor_of_iron(double curie_temperature);
} // namespace eddyheat

#pragma once

#include <eddyheat/base/constants.h>

namespace eddyheat
{
/// No material's polarisation is greater, in T: iron with cobalt reaches 2.45.
constexpr double greatest_polarisation = 2.5;

/// In T, at 20 C.
constexpr double polarisation_of_iron = 2.15;

/// In K. Iron's Curie point is 770 C.
constexpr double above_curie_point = zero_celsius + 800;
} // namespace eddyheat

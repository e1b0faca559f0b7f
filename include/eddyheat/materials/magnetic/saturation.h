#pragma once

namespace eddyheat
{
/// No material's polarisation is greater, in T: iron with cobalt reaches 2.45.
constexpr double greatest_polarisation = 2.5;
} // namespace eddyheat

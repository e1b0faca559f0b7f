#pragma once

#include <string>

namespace eddyheat
{
/// A unit that is spelt out, with its names as symbols: "A/m" for "A_per_meter", "uohm-cm" for "microhm-cm", "°F" for
/// "degrees Fahrenheit". Names may have any letter case, and a plural. A text without one stays as it is.
std::string in_symbols(const std::string &unit);
} // namespace eddyheat

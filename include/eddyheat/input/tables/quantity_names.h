#pragma once

#include <optional>
#include <string>

namespace eddyheat::input
{
/// What a column's name, such as "Conductivity" or "mu_r", says that it holds, if that is not the `entry`. Nothing for
/// a name that fits the entry or is not known, and for an entry that takes any quantity.
std::optional<std::string> other_quantity(const std::string &name, const std::string &entry);
} // namespace eddyheat::input

#pragma once

#include <string_view>

namespace eddyheat
{
/// The text of a file in source/output/page, or of "chart.min.js". cmake/embed.cmake writes the definition.
std::string_view embedded(std::string_view name);
} // namespace eddyheat

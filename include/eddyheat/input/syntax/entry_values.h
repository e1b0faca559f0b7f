#pragma once

#include <eddyheat/input/syntax/declaration.h>
#include <eddyheat/input/syntax/scanner.h>

#include <map>

namespace eddyheat::input
{
/// Passes a block through the deal.II ParameterHandler that holds all entries, and returns each entry's text by its
/// name, with the defaults filled in. Throws InputError for an unknown entry or choice.
std::map<std::string, std::string> entry_values(const Declaration &declaration, const Block &block, bool three_d);

/// All entries with their patterns, defaults and documentation, as ParameterHandler writes them in the format "prm",
/// "xml" or "json". Throws InputError for another.
std::string printed_parameters(const std::string &format);
} // namespace eddyheat::input

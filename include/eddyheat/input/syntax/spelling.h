#pragma once

#include <eddyheat/input/syntax/declaration.h>

/// Keywords and entries may be written in any letter case. The user's own names keep theirs.
namespace eddyheat::input
{
/// The kind of the section with that title, which is empty for the top level. Null if there is none.
const Declaration *find_section(const std::string &title);

/// Null if that section has no such entry.
const Entry *find_entry(const std::string &title, const std::string &name);

/// The title and the entry's name in "Section/Entry", both tidied. At the top level the title is empty.
std::pair<std::string, std::string> title_and_name(const std::string &path);

/// Where the `=` after the entry stands in "Section/Entry=value", or npos. A name or the value may hold others.
std::size_t end_of_entry(const std::string &setting);

/// "Coil Main" for "COIL Main". What is unknown stays as it is.
std::string declared_title(const std::string &title);
std::string declared_name(const std::string &title, const std::string &name);
} // namespace eddyheat::input

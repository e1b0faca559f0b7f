#pragma once

#include <eddyheat/input/syntax/declaration.h>
#include <eddyheat/input/syntax/scanner.h>

/// Material sections as the user wrote them, before any value is read.
namespace eddyheat::input
{
bool is_section_of(const Declaration &kind, const Block &block);

/// "C45" for "Material C45".
std::string name_of(const Block &block);

/// The name, and then the aliases.
std::vector<std::string> names_of(const Block &material);

/// Null if the entry is not mentioned. It may be mentioned with an empty value.
const Assignment *mention(const Block &block, const Entry &entry);

/// Empty if the entry is not set.
std::string text_of(const Block &block, const Entry &entry);

/// The first of that name, or else of that alias, whatever the case, spaces and hyphens. Null if there is none.
const Block *find_material(const std::string &name, const std::vector<const Block *> &materials);

/// `own`, with those entries of `base` that it neither overrides nor contradicts, and without its `Based on`.
Block inherit(Block own, const Block &base);
} // namespace eddyheat::input

#pragma once

#include <eddyheat/input/read_case.h>

/// A page is made to be mailed, so it does not tell where the files lie.
namespace eddyheat
{
/// A message or an entry's value with only the file's name in place of each absolute path. Other slashes, as in units,
/// formulas and the names of entries, stay.
std::string without_absolute_paths(const std::string &text);
std::vector<std::string> without_absolute_paths(const std::vector<std::string> &texts);

/// The resolved input, with each geometry file named from the case's folder if it lies within that, else by its name.
std::string resolved_without_absolute_paths(const Input &input);
} // namespace eddyheat

#pragma once

#include <eddyheat/base/errors.h>

#include <vector>

namespace eddyheat::input
{
/// From UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or from Windows-1252. ICU detects and decodes it.
std::string to_utf8(const std::string &bytes);

/// The lines of a file in any of those encodings, as UTF-8, whatever their endings. Throws InputError if it is no text.
std::vector<std::string> lines_of(const std::string &bytes, const std::string &file);
} // namespace eddyheat::input

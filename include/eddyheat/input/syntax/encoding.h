#pragma once

#include <eddyheat/base/errors.h>

#include <vector>

namespace eddyheat::input
{
/// The lines of a text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, whatever their endings. Bytes
/// that are not UTF-8 are left to plain_text(). Throws InputError if it is no text.
std::vector<std::string> lines_of(const std::string &bytes, const std::string &file);

/// A part of a line as UTF-8, with ordinary spaces and without invisible marks. If it is not UTF-8, it is Windows-1252.
/// Throws InputError for a control character other than a tab: results repeat the user's names.
std::string plain_text(const std::string &text, const Origin &origin);

/// A number, unit or formula with its typographic signs spelt out: "-20 °C" for "−20 ℃", "m^2" for "m²".
std::string plain_symbols(const std::string &text);
} // namespace eddyheat::input

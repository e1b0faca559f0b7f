#pragma once

#include <eddyheat/base/errors.h>

/// What word processors and spreadsheets put in place of plain characters. All texts are UTF-8.
namespace eddyheat::input
{
/// A part of a line with ordinary spaces and without invisible marks.
/// Throws InputError for a control character other than a tab: results repeat the user's names.
std::string plain_text(const std::string &text, const Origin &origin);

/// A number, unit or formula with its typographic signs spelt out: "-20 °C" for "−20 ℃", "m^2" for "m²".
std::string plain_symbols(const std::string &text);
} // namespace eddyheat::input

#pragma once

#include <eddyheat/input/expressions/constants.h>

namespace eddyheat::input
{
/// Replaces each "{radius + gap}" that stands for a number by that number and its unit, so that no reader of a section
/// and no resolved.prm needs the constants. Typographic signs in numbers and units are spelt out too. Throws
/// InputError.
void expand_braces(Document &document, Constants &constants);
} // namespace eddyheat::input

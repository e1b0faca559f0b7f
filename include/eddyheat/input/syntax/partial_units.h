#pragma once

#include <eddyheat/input/syntax/quantity.h>

#include <vector>

/// "1, 2, 5 min" and "table 20 C: 72; 900 C: 121 uohm cm" read as if the unit held for all numbers, but it holds for
/// one. These throw InputError where that makes a difference. Zero needs no unit.
namespace eddyheat::input
{
/// For texts that stand side by side; those that are no numbers do not count. `bare` is the SI value of a bare 1, if
/// that is known.
void refuse_partial_units(const std::vector<std::string> &numbers, std::optional<double> bare, const Origin &origin);

/// For an entry's value: the numbers of its list or its points, and each column of its tables.
void refuse_partial_units(const std::string &value, const Quantity &quantity, const Unit &length_unit,
                          const Origin &origin);
} // namespace eddyheat::input

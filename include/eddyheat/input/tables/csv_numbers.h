#pragma once

#include <eddyheat/input/tables/table_text.h>

namespace eddyheat::input
{
/// Whether a cell is a number in some country: "1.5", "1,5", "1.234,5", "1 234.5" or "−1,5E-3".
bool is_number(const std::string &cell);

/// With a digit, after any sign or decimal mark.
bool begins_like_number(const std::string &cell);

/// Rewrites both cells of each row with a decimal point and no marks between the thousands. All rows together must
/// tell which mark is the decimal one; where they do not, commas between the cells speak for the point.
/// Throws InputError if a cell is no number, or may be either of two.
void write_numbers_plainly(std::vector<Row> &rows, char separator);
} // namespace eddyheat::input

#pragma once

#include <eddyheat/input/tables/csv_records.h>
#include <eddyheat/input/tables/csv_sheet.h>

namespace eddyheat::input
{
/// For a column of values that has no unit, or whose heading points to a footnote. Throws InputError if any text in the
/// file could scale it: a title, a note, a comment or another column that gives a power of ten, or a unit of the
/// entry's kind other than the column's, and a footnote with any unit.
void refuse_scale_in_notes(const Records &records, const Sheet &sheet, const Heading &value, const Entry &entry);

/// For a column with a unit. Throws InputError if any text in the file multiplies by a power of ten, as "values x 1e-8"
/// does.
void refuse_multiplier_in_notes(const Records &records, const Sheet &sheet);
} // namespace eddyheat::input

#pragma once

#include <eddyheat/input/syntax/declaration.h>
#include <eddyheat/input/tables/table_text.h>

#include <filesystem>

namespace eddyheat::input
{
/// The entry's table from a CSV file as a spreadsheet saved it. The units in its header, such as
/// "T [C],Resistivity [ohm m]", tell which column is which. Falling rows are turned round. Throws InputError.
std::vector<Row> csv_rows(const std::filesystem::path &file, const Entry &entry, const Origin &named_at);
} // namespace eddyheat::input

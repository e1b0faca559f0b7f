#pragma once

#include <eddyheat/input/syntax/quantity.h>
#include <eddyheat/materials/linear_table.h>

namespace eddyheat::input
{
/// A table's row as the user wrote it, each cell with its unit.
struct Row
{
  std::string argument, value;
  Origin origin;
};

/// From "20 C: 48; 800 C: 27". Like the others here, it throws InputError.
std::vector<Row> inline_rows(const std::string &text, const Origin &origin);

/// Refuses a table that is past the limit.
void require_few_rows(std::size_t count, const Origin &origin);

/// The text from which inline_rows() gives the same cells, digit for digit.
std::string inline_text(const std::vector<Row> &rows);

struct Argument
{
  Variable variable;
  double value; ///< SI
};

/// From "20 C", whose unit tells the variable.
Argument to_argument(const std::string &text, const Origin &origin);

/// The unit of the first argument tells the variable.
LinearTable to_table(const std::vector<Row> &rows, const Quantity &quantity, const Range &range);
} // namespace eddyheat::input

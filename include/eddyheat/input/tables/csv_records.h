#pragma once

#include <string>
#include <vector>

namespace eddyheat::input
{
/// A row of a CSV file that is not empty.
struct Record
{
  int line;
  bool is_comment;                ///< its cells then follow the '#'
  std::vector<std::string> cells; ///< tidy, without quotes, and without empty ones at the end

  std::string cell(std::size_t column) const { return column < cells.size() ? cells[column] : ""; }
};

struct Records
{
  char separator; ///< a space stands for any run of spaces and tabs
  std::vector<Record> all;
  std::vector<Record> comments; ///< every one, also after a row; `all` has those that may be a header
};

/// Splits a file's bytes at the separator that its line `sep=` names, or else at the one that gives the most rows of
/// numbers. Throws InputError, which names the `entry`.
Records csv_records(const std::string &bytes, const std::string &file, const std::string &entry);
} // namespace eddyheat::input

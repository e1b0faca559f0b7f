#pragma once

#include <eddyheat/fem/function_space.h>

namespace eddyheat
{
/// Assembles cell matrices into a sparse matrix. Hanging-node constraints are condensed only at the end, so that each
/// entry is distributed over their terms once.
class Assembler
{
public:
  /// `usual_length` is that of a row.
  Assembler(const FunctionSpace &space, int usual_length);

  /// Thread-safe within FunctionSpace::for_each_run().
  void add(int cell, int i, int j, double value)
  {
    const int row = space.position(cell, i), column = space.position(cell, j);
    if (row == zero || column == zero)
      return;
    const std::size_t first = static_cast<std::size_t>(row) * width;
    for (std::size_t k = first; k < first + width; ++k)
      if (columns[k] == column || columns[k] < 0)
      {
        columns[k] = column;
        values[k] += value;
        return;
      }
    overflow[row].emplace_back(column, value);
  }

  /// Collective.
  SparseMatrix<double> finish() const;

private:
  template <class Visit>
  void for_each_entry(int row, const Visit &visit) const;

  const FunctionSpace &space;
  int zero;
  std::size_t width;
  std::vector<int> columns; ///< `width` for each row, and -1 where free
  std::vector<double> values;
  std::vector<std::vector<std::pair<int, double>>> overflow;
};
} // namespace eddyheat

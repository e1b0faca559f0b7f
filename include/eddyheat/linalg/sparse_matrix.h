#pragma once

#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/linalg/partitioner.h>

#include <algorithm>

namespace eddyheat
{
/// This rank's rows of a distributed matrix, compressed, with global column indices: what the solver packages take.
template <class Number>
struct SparseMatrix
{
  int first_row = 0, first_column = 0, n_own_columns = 0;
  long n_global_rows = 0;
  std::vector<int> starts{0}, columns;
  std::vector<Number> values;

  int n_own_rows() const { return static_cast<int>(starts.size()) - 1; }
};

/// Sums entries that any rank may add to any row.
template <class Number>
class MatrixBuilder
{
public:
  MatrixBuilder(const Partitioner &row_layout, const Partitioner &column_layout)
      : row_offsets(row_layout.offsets()), rows(row_layout.n_owned()), for_others(ranks::count())
  {
    matrix.first_row = static_cast<int>(row_offsets[ranks::mine()]);
    matrix.n_global_rows = row_layout.n_global();
    matrix.first_column = static_cast<int>(column_layout.offsets()[ranks::mine()]);
    matrix.n_own_columns = column_layout.n_owned();
  }

  /// Takes global indices.
  void add(int row, int column, Number value)
  {
    const auto local = static_cast<std::size_t>(row - matrix.first_row);
    if (local >= rows.size())
    {
      for_others[owner_of(row, row_offsets)].push_back({row, column, value});
      return;
    }
    std::vector<Entry> &entries = rows[local];
    const auto at = std::lower_bound(entries.begin(), entries.end(), column,
                                     [](const Entry &entry, int wanted) { return entry.column < wanted; });
    if (at != entries.end() && at->column == column)
      at->value += value;
    else
      entries.insert(at, {row, column, value});
  }

  /// Collective; leaves the builder empty.
  SparseMatrix<Number> finish()
  {
    for (const std::vector<Entry> &received : ranks::exchange(for_others))
      for (const Entry &entry : received)
        add(entry.row, entry.column, entry.value);
    for (const std::vector<Entry> &entries : rows)
      matrix.starts.push_back(matrix.starts.back() + static_cast<int>(entries.size()));
    matrix.columns.reserve(matrix.starts.back());
    matrix.values.reserve(matrix.starts.back());
    for (const std::vector<Entry> &entries : rows)
      for (const Entry &entry : entries)
      {
        matrix.columns.push_back(entry.column);
        matrix.values.push_back(entry.value);
      }
    rows = {};
    return std::move(matrix);
  }

private:
  struct Entry
  {
    int row, column;
    Number value;
  };

  std::vector<long> row_offsets;
  std::vector<std::vector<Entry>> rows, for_others;
  SparseMatrix<Number> matrix;
};
} // namespace eddyheat

#pragma once

#include <cstddef>
#include <vector>

/// Dense real matrices on one rank, stored row by row, and what BLAS and LAPACK do with their blocks.
namespace eddyheat::dense
{
/// The indices from `first` to before `last`.
struct Span
{
  int first = 0, last = 0;

  int size() const { return last - first; }
};

/// A part of a Matrix, which it refers to.
struct Block
{
  double *entries;
  int rows, columns, stride;
};

class Matrix
{
public:
  Matrix() = default;
  Matrix(int rows, int columns) : rows(rows), columns(columns), entries(static_cast<std::size_t>(rows) * columns) {}

  double &operator()(int row, int column) { return entries[static_cast<std::size_t>(row) * columns + column]; }
  double operator()(int row, int column) const { return entries[static_cast<std::size_t>(row) * columns + column]; }

  Block block(Span of_rows, Span of_columns)
  {
    return {entries.data() + static_cast<std::size_t>(of_rows.first) * columns + of_columns.first, of_rows.size(),
            of_columns.size(), columns};
  }
  Block whole() { return block({0, rows}, {0, columns}); }

  /// y += factor M x, or with the transpose. The vectors' entries lie `step` apart.
  void add_product(double factor, bool transposed, const double *x, double *y, int step) const;

  /// The same for a symmetric matrix, of which the upper triangle is read.
  void add_symmetric_product(double factor, const double *x, double *y, int step) const;

  /// Replaces x by U⁻¹ x, or by U⁻ᵀ x, for the upper triangle U.
  void solve_triangle(bool transposed, double *x, int step) const;

private:
  int rows = 0, columns = 0;
  std::vector<double> entries;
};

/// Replaces the upper triangle of a symmetric block by the U of Uᵀ U. False if it is not positive definite.
bool factorise(Block a);

/// Replaces x by U⁻ᵀ x.
void divide_by_transpose(Block u, Block x);

/// c += factor aᵀ b
void add_products(double factor, Block a, Block b, Block c);

/// The upper triangle of c += factor aᵀ a
void add_squares(double factor, Block a, Block c);
} // namespace eddyheat::dense

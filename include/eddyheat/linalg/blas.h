#pragma once

#include <eddyheat/base/vec3.h>

#include <eddyheat/base/vec3.h>

#include <vector>

/// The parts of BLAS and LAPACK that the program needs, for dense matrices of double or Complex that are stored row by
/// row. Transposes are not conjugated.
namespace eddyheat::blas
{
/// c = a b^T, where a is m x k and b is n x k.
template <class Number>
void product_with_transpose(int m, int n, int k, const Number *a, const Number *b, Number *c);

/// The n x n matrix a diag(weights) a^T, from the first n rows of a.
std::vector<double> weighted_products(int n, const std::vector<double> &a, const std::vector<double> &weights);

/// y = a x, where a is m x n.
template <class Number>
void product(int m, int n, const Number *a, const Number *x, Number *y);

/// y -= a^T x, where a is m x n.
template <class Number>
void subtract_transposed_product(int m, int n, const Number *a, const Number *x, Number *y);

/// Replaces the m x n matrix b by b l^-T, where l is lower triangular and its diagonal is taken as 1.
template <class Number>
void divide_by_transpose(int m, int n, const Number *l, Number *b);

/// Replaces a symmetric n x n matrix by its inverse. Returns false if it is not positive definite.
bool invert_definite(int n, double *a);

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

/// A real matrix on one rank.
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

  /// y += factor M x, or with the transpose.
  void add_product(double factor, bool transposed, const Complex *x, Complex *y) const;
  /// y += M x for a symmetric matrix, of which the upper triangle is read.
  void add_symmetric_product(const Complex *x, Complex *y) const;
  /// Replaces x by U⁻¹ x, or by U⁻ᵀ x, for the upper triangle U.
  void solve_triangle(bool transposed, Complex *x) const;

private:
  int rows = 0, columns = 0;
  std::vector<double> entries;
};

/// Replaces the upper triangle of a symmetric block by the U of Uᵀ U. False if it is not positive definite.
bool factorise(Block a);
/// Replaces x by U⁻ᵀ x.
void solve_transposed(Block u, Block x);
/// c += factor aᵀ b
void add_products(double factor, Block a, Block b, Block c);
/// The upper triangle of c += factor aᵀ a
void add_squares(double factor, Block a, Block c);

/// LU in place, of a square matrix that is stored column by column. Returns the first column without a pivot, or -1.
int factorise_lu(std::vector<double> &a, std::vector<int> &pivots);
/// Replaces x by the solution for that matrix.
void solve_lu(const std::vector<double> &factors, const std::vector<int> &pivots, double *x);
} // namespace eddyheat::blas

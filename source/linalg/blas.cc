#include <eddyheat/linalg/blas.h>

#include <cblas.h>

#include <type_traits>

// NOLINTBEGIN(readability-identifier-naming): LAPACK's own names
extern "C" void dpotrf_(const char *, const int *, double *, const int *, int *, std::size_t);
extern "C" void dpotri_(const char *, const int *, double *, const int *, int *, std::size_t);
extern "C" void dgetrf_(const int *, const int *, double *, const int *, int *, int *);
extern "C" void dgetrs_(const char *, const int *, const int *, const double *, const int *, const int *, double *,
                        const int *, int *, std::size_t);
// NOLINTEND(readability-identifier-naming)

namespace eddyheat::blas
{
namespace
{
const Complex one = 1, minus_one = -1, zero = 0;

bool is_empty(const Block &a)
{
  return a.rows == 0 || a.columns == 0;
}
} // namespace

template <class Number>
void product_with_transpose(int m, int n, int k, const Number *a, const Number *b, Number *c)
{
  if constexpr (std::is_same_v<Number, double>)
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, m, n, k, 1, a, k, b, k, 0, c, n);
  else
    cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasTrans, m, n, k, &one, a, k, b, k, &zero, c, n);
}

std::vector<double> weighted_products(int n, const std::vector<double> &a, const std::vector<double> &weights)
{
  const int k = static_cast<int>(weights.size());
  std::vector<double> weighted(n * k), products(n * n);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < k; ++j)
      weighted[i * k + j] = a[i * k + j] * weights[j];
  product_with_transpose(n, n, k, weighted.data(), a.data(), products.data());
  return products;
}

template <class Number>
void product(int m, int n, const Number *a, const Number *x, Number *y)
{
  if constexpr (std::is_same_v<Number, double>)
    cblas_dgemv(CblasRowMajor, CblasNoTrans, m, n, 1, a, n, x, 1, 0, y, 1);
  else
    cblas_zgemv(CblasRowMajor, CblasNoTrans, m, n, &one, a, n, x, 1, &zero, y, 1);
}

template <class Number>
void subtract_transposed_product(int m, int n, const Number *a, const Number *x, Number *y)
{
  if constexpr (std::is_same_v<Number, double>)
    cblas_dgemv(CblasRowMajor, CblasTrans, m, n, -1, a, n, x, 1, 1, y, 1);
  else
    cblas_zgemv(CblasRowMajor, CblasTrans, m, n, &minus_one, a, n, x, 1, &one, y, 1);
}

template <class Number>
void divide_by_transpose(int m, int n, const Number *l, Number *b)
{
  if constexpr (std::is_same_v<Number, double>)
    cblas_dtrsm(CblasRowMajor, CblasRight, CblasLower, CblasTrans, CblasUnit, m, n, 1, l, n, b, n);
  else
    cblas_ztrsm(CblasRowMajor, CblasRight, CblasLower, CblasTrans, CblasUnit, m, n, &one, l, n, b, n);
}

bool invert_definite(int n, double *a)
{
  if (!factorise({a, n, n, n}))
    return false;
  int status = 0;
  dpotri_("L", &n, a, &n, &status, 1);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < i; ++j)
      a[i * n + j] = a[j * n + i];
  return std::isfinite(a[0]);
}

void Matrix::add_product(double factor, bool transposed, const Complex *x, Complex *y) const
{
  for (const int part : {0, 1})
    cblas_dgemv(CblasRowMajor, transposed ? CblasTrans : CblasNoTrans, rows, columns, factor, entries.data(), columns,
                reinterpret_cast<const double *>(x) + part, 2, 1, reinterpret_cast<double *>(y) + part, 2);
}

void Matrix::add_symmetric_product(const Complex *x, Complex *y) const
{
  for (const int part : {0, 1})
    cblas_dsymv(CblasRowMajor, CblasUpper, rows, 1, entries.data(), columns, reinterpret_cast<const double *>(x) + part,
                2, 1, reinterpret_cast<double *>(y) + part, 2);
}

void Matrix::solve_triangle(bool transposed, Complex *x) const
{
  for (const int part : {0, 1})
    cblas_dtrsv(CblasRowMajor, CblasUpper, transposed ? CblasTrans : CblasNoTrans, CblasNonUnit, rows, entries.data(),
                columns, reinterpret_cast<double *>(x) + part, 2);
}

bool factorise(Block a)
{
  int status = 0;
  if (!is_empty(a))
    dpotrf_("L", &a.rows, a.entries, &a.stride, &status, 1);
  return status == 0;
}

void solve_transposed(Block u, Block x)
{
  if (!is_empty(x))
    cblas_dtrsm(CblasRowMajor, CblasLeft, CblasUpper, CblasTrans, CblasNonUnit, x.rows, x.columns, 1, u.entries,
                u.stride, x.entries, x.stride);
}

void add_products(double factor, Block a, Block b, Block c)
{
  if (!is_empty(a) && !is_empty(b))
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, c.rows, c.columns, a.rows, factor, a.entries, a.stride,
                b.entries, b.stride, 1, c.entries, c.stride);
}

void add_squares(double factor, Block a, Block c)
{
  if (!is_empty(a))
    cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, c.rows, a.rows, factor, a.entries, a.stride, 1, c.entries,
                c.stride);
}

int factorise_lu(std::vector<double> &a, std::vector<int> &pivots)
{
  const int n = static_cast<int>(std::lround(std::sqrt(a.size())));
  pivots.resize(n);
  int status = 0;
  if (n > 0)
    dgetrf_(&n, &n, a.data(), &n, pivots.data(), &status);
  return status - 1;
}

void solve_lu(const std::vector<double> &factors, const std::vector<int> &pivots, double *x)
{
  const int n = static_cast<int>(pivots.size()), n_sides = 1;
  if (int status = 0; n > 0)
    dgetrs_("N", &n, &n_sides, factors.data(), &n, pivots.data(), x, &n, &status, 1);
}

template void product_with_transpose(int, int, int, const double *, const double *, double *);
template void product_with_transpose(int, int, int, const Complex *, const Complex *, Complex *);
template void product(int, int, const double *, const double *, double *);
template void product(int, int, const Complex *, const Complex *, Complex *);
template void subtract_transposed_product(int, int, const double *, const double *, double *);
template void subtract_transposed_product(int, int, const Complex *, const Complex *, Complex *);
template void divide_by_transpose(int, int, const double *, double *);
template void divide_by_transpose(int, int, const Complex *, Complex *);
} // namespace eddyheat::blas

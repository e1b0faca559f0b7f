#include <eddyheat/linalg/blas.h>

#include <cblas.h>

#include <type_traits>

// NOLINTBEGIN(readability-identifier-naming): LAPACK's own names
extern "C" void dpotrf_(const char *, const int *, double *, const int *, int *, std::size_t);
extern "C" void dpotri_(const char *, const int *, double *, const int *, int *, std::size_t);
// NOLINTEND(readability-identifier-naming)

namespace eddyheat::blas
{
namespace
{
const Complex one = 1, minus_one = -1, zero = 0;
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
  int status = 0;
  dpotrf_("L", &n, a, &n, &status, 1);
  if (status != 0)
    return false;
  dpotri_("L", &n, a, &n, &status, 1);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < i; ++j)
      a[i * n + j] = a[j * n + i];
  return std::isfinite(a[0]);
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

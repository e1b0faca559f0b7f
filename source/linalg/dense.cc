#include <eddyheat/linalg/dense.h>

#include <cblas.h>

// NOLINTNEXTLINE(readability-identifier-naming, readability-redundant-declaration): LAPACK's own name
extern "C" void dpotrf_(const char *, const int *, double *, const int *, int *, std::size_t);

namespace eddyheat::dense
{
namespace
{
bool is_empty(const Block &a)
{
  return a.rows == 0 || a.columns == 0;
}
} // namespace

void Matrix::add_product(double factor, bool transposed, const double *x, double *y, int step) const
{
  cblas_dgemv(CblasRowMajor, transposed ? CblasTrans : CblasNoTrans, rows, columns, factor, entries.data(), columns, x,
              step, 1, y, step);
}

void Matrix::add_symmetric_product(double factor, const double *x, double *y, int step) const
{
  cblas_dsymv(CblasRowMajor, CblasUpper, rows, factor, entries.data(), columns, x, step, 1, y, step);
}

void Matrix::solve_triangle(bool transposed, double *x, int step) const
{
  cblas_dtrsv(CblasRowMajor, CblasUpper, transposed ? CblasTrans : CblasNoTrans, CblasNonUnit, rows, entries.data(),
              columns, x, step);
}

bool factorise(Block a)
{
  int status = 0;
  if (!is_empty(a))
    dpotrf_("L", &a.rows, a.entries, &a.stride, &status, 1);
  return status == 0;
}

void divide_by_transpose(Block u, Block x)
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
} // namespace eddyheat::dense

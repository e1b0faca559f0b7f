#pragma once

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
} // namespace eddyheat::blas

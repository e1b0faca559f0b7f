#pragma once

#include <eddyheat/base/assertion.h>
#include <eddyheat/base/parallel/ranks.h>

#include <algorithm>
#include <numeric>
#include <vector>

namespace eddyheat
{
/// This rank's own entries of a distributed vector.
using RealVector = std::vector<double>;
using ComplexVector = std::vector<Complex>;

inline double conjugate(double value)
{
  return value;
}
inline Complex conjugate(Complex value)
{
  return std::conj(value);
}

/// y += factor * x
template <class Y, class Factor, class X>
void add(std::vector<Y> &y, Factor factor, const std::vector<X> &x)
{
  EDDYHEAT_ASSERT(x.size() >= y.size());
  for (std::size_t i = 0; i < y.size(); ++i)
    y[i] += factor * x[i];
}

template <class Number>
std::vector<Number> scaled(Number factor, std::vector<Number> x)
{
  for (Number &entry : x)
    entry *= factor;
  return x;
}

template <class Number>
std::vector<Number> difference(std::vector<Number> a, const std::vector<Number> &b)
{
  add(a, -1.0, b);
  return a;
}

/// The sum of a_i b_i over all ranks, with no conjugation.
template <class A, class B>
B bilinear(const std::vector<A> &a, const std::vector<B> &b)
{
  EDDYHEAT_ASSERT(b.size() >= a.size());
  B sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    sum += a[i] * b[i];
  return ranks::sum(sum);
}

/// The sum of conj(a_i) b_i over all ranks.
template <class Number>
Number inner(const std::vector<Number> &a, const std::vector<Number> &b)
{
  EDDYHEAT_ASSERT(b.size() >= a.size());
  Number sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    sum += conjugate(a[i]) * b[i];
  return ranks::sum(sum);
}

/// The sum of all entries on all ranks.
inline double total(const RealVector &x)
{
  return ranks::sum(std::accumulate(x.begin(), x.end(), 0.0));
}

/// The sum of their magnitudes.
inline double total_magnitude(const RealVector &x)
{
  return ranks::sum(
      std::accumulate(x.begin(), x.end(), 0.0, [](double sum, double entry) { return sum + std::abs(entry); }));
}

/// The largest magnitude on any rank; infinite if an entry is not a number.
inline double largest(const RealVector &x)
{
  double result = 0;
  for (const double entry : x)
    result = std::isnan(entry) ? HUGE_VAL : std::max(result, std::abs(entry));
  return ranks::max(result);
}
} // namespace eddyheat

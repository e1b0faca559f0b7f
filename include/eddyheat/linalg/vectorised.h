#pragma once

#include <eddyheat/base/vec3.h>

/// Marks a kernel that is compiled, with all that it calls, both for any x86-64 processor and for those with AVX2 and
/// FMA. The loader picks one, so the program stays portable. No exception may leave such a function.
/// Clang cannot do this for templates.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && __GNUC__ >= 12
#define EDDYHEAT_VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default"), flatten))
#else
#define EDDYHEAT_VECTORISED
#endif

namespace eddyheat
{
/// Arithmetic in registers. A complex number is one vector of two doubles, which compilers do not see by themselves.
template <class Number>
struct Register
{
  using Type = double;
  static double load(const double &x) { return x; }
  static double value(double x) { return x; }

  /// A number that many others are multiplied with.
  struct Factor
  {
    double x;
    double times(const double &a) const { return a * x; }
  };
  static Factor factor(double x) { return {x}; }
};

template <>
struct Register<Complex>
{
  using Type = double __attribute__((vector_size(16)));
  static Type load(const Complex &x) { return Type{x.real(), x.imag()}; }
  static Complex value(Type x) { return {x[0], x[1]}; }

  struct Factor
  {
    Type x, turned; ///< x and j x
    Type times(const Complex &a) const { return a.real() * x + a.imag() * turned; }
  };
  static Factor factor(Type x) { return {x, Type{-x[1], x[0]}}; }
};
} // namespace eddyheat

#pragma once

#include <eddyheat/bem/three_d/patch_basis.h>

namespace eddyheat::bem
{
/// A change of basis on each patch: normalisation, then a Householder reflection that mixes all functions.
///
/// Adaptive cross approximation (ACA) judges a matrix by a few rows and columns. Most of the plain functions have
/// almost no far field, and many are exactly orthogonal, so it would sometimes stop far too early.
class MixedBasis
{
public:
  /// Takes the norm of each function of each patch.
  MixedBasis(const PatchBasis &basis, const std::vector<double> &norms);

  /// Of the plain functions in a mixed one.
  std::vector<float> factors(std::size_t patch, int function) const;

  /// Turns a functional's values on the plain functions into those on the mixed ones, times a factor.
  void mix(std::size_t patch, double factor, float *values) const;

  /// The same for each column of a block with a row for each function, and the inverse of it.
  void mix_rows(std::size_t patch, int width, float *rows) const;
  void unmix(std::size_t patch, Complex *values) const;

  /// From a sum's factors of the plain functions to those of the mixed ones, times a factor.
  void to_mixed(std::size_t patch, double factor, const Complex *plain, Complex *mixed) const;

private:
  void reflect(Complex *values) const;

  std::vector<float> normal; ///< the Householder vector, with the length √2
  std::vector<float> scales;
};
} // namespace eddyheat::bem

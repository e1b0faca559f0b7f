#pragma once

#include <array>
#include <functional>
#include <vector>

namespace eddyheat
{
/// A positive function of a temperature difference in K, smooth but for some kinks and jumps.
using Integrand = std::function<double(double)>;

/// The integral of an Integrand from 0 upwards, as a piecewise polynomial that grows as far as it is asked for.
/// It is built in panels of 1 K, so that its values do not depend on the order of the questions.
class Antiderivative
{
public:
  struct Value
  {
    double integral, slope;
  };

  /// `corners` are the known kinks, rising. Others are found by bisection.
  Antiderivative(Integrand integrand, std::vector<double> corners);

  /// For x ≥ 0. The integrand is read up to the next whole number.
  Value operator()(double x);

private:
  /// The slope is a polynomial in (x - start) / width.
  struct Piece
  {
    double start, inverse_width, integral_at_start;
    std::array<double, 5> slope, mean_slope;
  };

  void add_panel();
  void fit(double from, double to, std::vector<Piece> &fitted) const;

  Integrand integrand;
  std::vector<double> corners;
  std::vector<Piece> pieces;
  std::vector<std::size_t> first_piece{0}; ///< of each panel, and of the next one
  double total = 0;
};

/// The integral from 0 to `end` by adaptive quadrature, for an integrand that is needed only once.
double integrate(const Integrand &integrand, const std::vector<double> &corners, double end);
} // namespace eddyheat

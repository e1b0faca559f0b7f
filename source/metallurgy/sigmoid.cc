#include <eddyheat/metallurgy/sigmoid.h>

#include <eddyheat/base/polynomials.h>

#include <boost/math/tools/roots.hpp>

#include <cmath>

namespace eddyheat::sigmoid
{
namespace
{
/// S(X) up to X = 1/2, round which it is symmetric. With x = X u^5 the integrand is smooth.
double integral_to(double fraction)
{
  const Quadrature1D &rule = gauss(12);
  double sum = 0;
  for (std::size_t q = 0; q < rule.points.size() && fraction > 0; ++q)
  {
    const double slope = 5 * fraction * std::pow(rule.points[q], 4), x = slope * rule.points[q] / 5;
    sum += rule.weights[q] * slope / (std::pow(x, 0.4 * (1 - x)) * std::pow(1 - x, 0.4 * x));
  }
  return sum;
}

constexpr int intervals = 512;

/// X at even steps of S, up to X = 1/2.
std::vector<double> first_half()
{
  std::vector<double> fractions{0};
  for (int i = 1; i < intervals; ++i)
  {
    const auto misfit = [i](double x) { return integral_to(x) - whole() / 2 * i / intervals; };
    std::uintmax_t most_steps = 50;
    fractions.push_back(boost::math::tools::toms748_solve(misfit, fractions.back(), 0.5,
                                                          boost::math::tools::eps_tolerance<double>(32), most_steps)
                            .first);
  }
  fractions.push_back(0.5);
  return fractions;
}
} // namespace

double whole()
{
  static const double value = 2 * integral_to(0.5);
  return value;
}

double fraction(double progress)
{
  static const std::vector<double> table = first_half();
  const double from_end = std::max(0.0, std::min(progress, whole() - progress)),
               at = 2 * intervals * from_end / whole();
  const int i = std::min(static_cast<int>(at), intervals - 1);
  const double value = table[i] + (at - i) * (table[i + 1] - table[i]);
  return progress < whole() / 2 ? value : 1 - value;
}
} // namespace eddyheat::sigmoid

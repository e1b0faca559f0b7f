#include <eddyheat/base/polynomials.h>

#include <boost/math/special_functions/legendre.hpp>
#include <boost/math/tools/roots.hpp>

#include <algorithm>

namespace eddyheat
{
namespace
{
constexpr int most_points = 32;

Quadrature1D make_gauss(int n)
{
  std::vector<double> zeros = boost::math::legendre_p_zeros<double>(n);
  for (const double zero : std::vector<double>(zeros))
    if (zero > 0)
      zeros.push_back(-zero);
  std::sort(zeros.begin(), zeros.end());
  Quadrature1D rule;
  for (const double x : zeros)
  {
    rule.points.push_back((1 + x) / 2);
    rule.weights.push_back(1 / ((1 - x * x) * std::pow(boost::math::legendre_p_prime(n, x), 2)));
  }
  return rule;
}

/// The inner points are the extrema of the Legendre polynomial, one between each two of its zeros.
std::vector<double> make_lobatto(int degree)
{
  const std::vector<double> &zeros = gauss(degree).points;
  const auto slope = [degree](double x) { return boost::math::legendre_p_prime(degree, 2 * x - 1); };
  std::vector<double> points{0};
  for (int i = 1; i < degree; ++i)
    points.push_back(
        boost::math::tools::bisect(slope, zeros[i - 1], zeros[i], boost::math::tools::eps_tolerance<double>()).first);
  points.push_back(1);
  for (int i = 0; 2 * i <= degree; ++i)
    points[degree - i] = 2 * i == degree ? 0.5 : 1 - points[i];
  return points;
}

template <class Make>
auto for_all_sizes(Make make)
{
  std::vector<decltype(make(1))> all(1);
  for (int n = 1; n <= most_points; ++n)
    all.push_back(make(n));
  return all;
}

/// The i-th Lagrange polynomial at x, without the factor of node `left_out`.
double product(const std::vector<double> &nodes, std::size_t i, std::size_t left_out, double x)
{
  double value = 1;
  for (std::size_t k = 0; k < nodes.size(); ++k)
    if (k != i && k != left_out)
      value *= (x - nodes[k]) / (nodes[i] - nodes[k]);
  return value;
}

/// Column i becomes minus the sum of the columns up to i; the last one, which would be constant, is dropped.
ShapeTable negative_partial_sums(const ShapeTable &nodal)
{
  ShapeTable table{nodal.n_points, nodal.n_functions - 1, {}};
  for (int q = 0; q < table.n_points; ++q)
  {
    double sum = 0;
    for (int i = 0; i < table.n_functions; ++i)
      table.entries.push_back(sum -= nodal(q, i));
  }
  return table;
}
} // namespace

const Quadrature1D &gauss(int n)
{
  static const std::vector<Quadrature1D> rules = for_all_sizes(make_gauss);
  return rules.at(n);
}

Quadrature1D piecewise_gauss(int n, const std::vector<double> &breaks)
{
  Quadrature1D rule;
  for (std::size_t piece = 1; piece < breaks.size(); ++piece)
    for (int q = 0; q < n; ++q)
    {
      const double width = breaks[piece] - breaks[piece - 1];
      rule.points.push_back(breaks[piece - 1] + width * gauss(n).points[q]);
      rule.weights.push_back(width * gauss(n).weights[q]);
    }
  return rule;
}

const std::vector<double> &lobatto_points(int degree)
{
  static const std::vector<std::vector<double>> points = for_all_sizes(make_lobatto);
  return points.at(degree);
}

std::vector<double> even_points(int degree)
{
  std::vector<double> points;
  for (int i = 0; i <= degree; ++i)
    points.push_back(static_cast<double>(i) / degree);
  return points;
}

ShapeTable ShapeTable::transposed() const
{
  ShapeTable table{n_functions, n_points, {}};
  for (int i = 0; i < n_functions; ++i)
    for (int q = 0; q < n_points; ++q)
      table.entries.push_back((*this)(q, i));
  return table;
}

ShapeTable ShapeTable::squared() const
{
  ShapeTable table = *this;
  for (double &entry : table.entries)
    entry *= entry;
  return table;
}

ShapeTable lagrange_values(const std::vector<double> &nodes, const std::vector<double> &points)
{
  ShapeTable table{static_cast<int>(points.size()), static_cast<int>(nodes.size()), {}};
  table.entries.reserve(points.size() * nodes.size());
  for (const double x : points)
    for (std::size_t i = 0; i < nodes.size(); ++i)
      table.entries.push_back(product(nodes, i, i, x));
  return table;
}

ShapeTable lagrange_derivatives(const std::vector<double> &nodes, const std::vector<double> &points)
{
  ShapeTable table{static_cast<int>(points.size()), static_cast<int>(nodes.size()), {}};
  table.entries.reserve(points.size() * nodes.size());
  for (const double x : points)
    for (std::size_t i = 0; i < nodes.size(); ++i)
    {
      double slope = 0;
      for (std::size_t k = 0; k < nodes.size(); ++k)
        if (k != i)
          slope += product(nodes, i, k, x) / (nodes[i] - nodes[k]);
      table.entries.push_back(slope);
    }
  return table;
}

ShapeTable dual_cell_values(const std::vector<double> &nodes, const std::vector<double> &points)
{
  ShapeTable table{static_cast<int>(points.size()), static_cast<int>(nodes.size()),
                   std::vector<double>(points.size() * nodes.size())};
  for (std::size_t q = 0; q < points.size(); ++q)
  {
    const auto is_nearer = [&](double a, double b) { return std::abs(a - points[q]) < std::abs(b - points[q]); };
    table.entries[q * nodes.size() + (std::min_element(nodes.begin(), nodes.end(), is_nearer) - nodes.begin())] = 1;
  }
  return table;
}

ShapeTable interval_values(const std::vector<double> &nodes, const std::vector<double> &points)
{
  return negative_partial_sums(lagrange_derivatives(nodes, points));
}

ShapeTable interval_integrals(const std::vector<double> &nodes, const std::vector<double> &points)
{
  const ShapeTable primitive = negative_partial_sums(lagrange_values(nodes, points));
  ShapeTable table{primitive.n_points - 1, primitive.n_functions, {}};
  for (int q = 0; q < table.n_points; ++q)
    for (int i = 0; i < table.n_functions; ++i)
      table.entries.push_back(primitive(q + 1, i) - primitive(q, i));
  return table;
}
} // namespace eddyheat

#include <eddyheat/base/polynomials.h>

#include <eddyheat/base/algorithms.h>

#include <deal.II/base/quadrature_lib.h>

namespace eddyheat
{
namespace
{
constexpr int most_points = 32;

Quadrature1D converted(const dealii::Quadrature<1> &rule)
{
  return {mapped(rule.get_points(), [](const dealii::Point<1> &point) { return point[0]; }), rule.get_weights()};
}

template <class Make>
auto for_all_sizes(Make make)
{
  std::vector<decltype(make(1))> all(1);
  for (int n = 1; n <= most_points; ++n)
    all.push_back(make(n));
  return all;
}

template <class Entry>
ShapeTable tabulated(std::size_t n_points, std::size_t n_functions, const Entry &entry)
{
  ShapeTable table{static_cast<int>(n_points), static_cast<int>(n_functions), {}};
  table.entries.reserve(n_points * n_functions);
  for (int q = 0; q < table.n_points; ++q)
    for (int i = 0; i < table.n_functions; ++i)
      table.entries.push_back(entry(q, i));
  return table;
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
  double sum = 0;
  return tabulated(nodal.n_points, nodal.n_functions - 1,
                   [&](int q, int i) { return sum = (i == 0 ? 0 : sum) - nodal(q, i); });
}
} // namespace

const Quadrature1D &gauss(int n)
{
  static const auto rules = for_all_sizes([](int size) { return converted(dealii::QGauss<1>(size)); });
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
  static const auto rules = for_all_sizes([](int n) { return converted(dealii::QGaussLobatto<1>(n + 1)); });
  return rules.at(degree).points;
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
  return tabulated(n_functions, n_points, [this](int i, int q) { return (*this)(q, i); });
}

ShapeTable lagrange_values(const std::vector<double> &nodes, const std::vector<double> &points)
{
  return tabulated(points.size(), nodes.size(), [&](int q, int i) { return product(nodes, i, i, points[q]); });
}

ShapeTable lagrange_derivatives(const std::vector<double> &nodes, const std::vector<double> &points)
{
  const auto slope = [&](int q, std::size_t i)
  {
    double sum = 0;
    for (std::size_t k = 0; k < nodes.size(); ++k)
      if (k != i)
        sum += product(nodes, i, k, points[q]) / (nodes[i] - nodes[k]);
    return sum;
  };
  return tabulated(points.size(), nodes.size(), slope);
}

ShapeTable dual_cell_values(const std::vector<double> &nodes, const std::vector<double> &points)
{
  const auto nearest = [&](double x)
  { return boost::min_element(nodes, by([x](double a) { return std::abs(a - x); })); };
  return tabulated(points.size(), nodes.size(), [&](int q, int i) { return nearest(points[q]) == nodes.begin() + i; });
}

ShapeTable interval_values(const std::vector<double> &nodes, const std::vector<double> &points)
{
  return negative_partial_sums(lagrange_derivatives(nodes, points));
}

ShapeTable interval_integrals(const std::vector<double> &nodes, const std::vector<double> &points)
{
  const ShapeTable primitive = negative_partial_sums(lagrange_values(nodes, points));
  return tabulated(primitive.n_points - 1, primitive.n_functions,
                   [&](int q, int i) { return primitive(q + 1, i) - primitive(q, i); });
}
} // namespace eddyheat

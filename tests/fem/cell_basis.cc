#include <eddyheat/fem/assembly/cell_basis.h>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <numeric>

namespace eddyheat
{
namespace
{
int between(int low, int high)
{
  return *rc::gen::resize(100, rc::gen::inRange(low, high + 1));
}

std::vector<double> random_values(int size)
{
  std::vector<double> values(size);
  for (double &value : values)
    value = between(-100, 100) / 100.0;
  return values;
}

double product(const std::vector<double> &a, const std::vector<double> &b)
{
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

RC_GTEST_PROP(CellBasis, ItGivesAPolynomialAndItsSlopesAndIntegratesByTheTranspose, ())
{
  const int dim = between(2, 3), degree = between(1, 5);
  const std::vector<double> &line = gauss(degree + between(1, 2)).points;
  const Element element = Element::lagrange(dim, degree);
  const CellBasis basis(element, line);
  const Grid nodes = grid(dim, element.nodes()), points = grid(dim, line);
  const Vec3 direction{0.3, -0.7, 0.5};
  const int n_points = volume(size_of(points));

  std::vector<double> nodal(element.size()), values(n_points), slopes(dim * values.size());
  for (int i = 0; i < element.size(); ++i)
    nodal[i] = std::pow(1 + dot(direction, point_of(nodes, i)), degree);
  basis.evaluate(nodal.data(), values.data(), slopes.data());
  for (int q = 0; q < n_points; ++q)
  {
    const double base = 1 + dot(direction, point_of(points, q));
    RC_ASSERT(std::abs(values[q] - std::pow(base, degree)) < 1e-11);
    for (int d = 0; d < dim; ++d)
      RC_ASSERT(std::abs(slopes[d * n_points + q] - degree * direction[d] * std::pow(base, degree - 1)) < 1e-10);
  }

  const std::vector<double> of_values = random_values(n_points), of_slopes = random_values(dim * n_points);
  std::vector<double> tested(element.size());
  basis.integrate(of_values.data(), of_slopes.data(), tested.data());
  RC_ASSERT(std::abs(product(tested, nodal) - product(of_values, values) - product(of_slopes, slopes)) < 1e-8);
}
} // namespace
} // namespace eddyheat

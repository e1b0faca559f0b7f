#include <eddyheat/base/tensor_product.h>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <numeric>

namespace eddyheat
{
namespace
{
/// From `lowest` to `highest`, both included.
int any_of(int lowest, int highest)
{
  return *rc::gen::resize(100, rc::gen::inRange(lowest, highest + 1));
}

std::vector<double> any_numbers(int count)
{
  std::vector<double> numbers(count);
  for (double &x : numbers)
    x = any_of(0, 1000) / 1000.0;
  return numbers;
}

double integral_of_power(const Quadrature1D &rule, int power)
{
  double sum = 0;
  for (std::size_t q = 0; q < rule.points.size(); ++q)
    sum += rule.weights[q] * std::pow(rule.points[q], power);
  return sum;
}

TEST(Quadrature, GaussIsExactUpToItsDegreeAndNoFurther)
{
  for (int n = 1; n <= 12; ++n)
  {
    for (int power = 0; power < 2 * n; ++power)
      EXPECT_NEAR(integral_of_power(gauss(n), power), 1.0 / (power + 1), 1e-14) << n << " points, power " << power;
    const double remainder = std::pow(std::tgamma(n + 1), 4) / (2 * n + 1) / std::pow(std::tgamma(2 * n + 1), 2);
    EXPECT_NEAR(1.0 / (2 * n + 1) - integral_of_power(gauss(n), 2 * n), remainder, 1e-14) << n << " points";
  }
}

TEST(Quadrature, APiecewiseRuleIsExactAcrossAKinkAtItsBreak)
{
  EXPECT_TRUE(rc::check(
      []
      {
        const int n = any_of(1, 6), power = any_of(0, 2 * n - 1);
        const double kink = any_of(1, 99) / 100.0;
        const Quadrature1D rule = piecewise_gauss(n, {0, kink, 1});
        double sum = 0;
        for (std::size_t q = 0; q < rule.points.size(); ++q)
          sum += rule.weights[q] * std::pow(std::abs(rule.points[q] - kink), power);
        RC_ASSERT(std::abs(sum - (std::pow(kink, power + 1) + std::pow(1 - kink, power + 1)) / (power + 1)) < 1e-14);
      }));
}

TEST(Polynomials, LobattoPointsAreTheEndsAndTheExtremaOfLegendresPolynomial)
{
  for (int degree = 1; degree <= 11; ++degree)
  {
    const std::vector<double> &points = lobatto_points(degree);
    ASSERT_EQ(points.size(), degree + 1);
    EXPECT_EQ(points.front(), 0);
    EXPECT_EQ(points.back(), 1);
    for (int i = 1; i < degree; ++i)
    {
      EXPECT_GT(points[i], points[i - 1]);
      EXPECT_NEAR(std::assoc_legendre(degree, 1, 2 * points[i] - 1), 0, 1e-12);
    }
  }
}

TEST(Polynomials, LagrangeTablesReproduceAPowerAndItsDerivative)
{
  EXPECT_TRUE(rc::check(
      []
      {
        const int degree = any_of(1, 11), power = any_of(0, degree);
        const std::vector<double> &nodes = lobatto_points(degree);
        const double x = *rc::gen::arbitrary<bool>() ? nodes[any_of(0, degree)] : any_numbers(1)[0];
        const ShapeTable values = lagrange_values(nodes, {x}), slopes = lagrange_derivatives(nodes, {x});
        double value = 0, slope = 0;
        for (int j = 0; j <= degree; ++j)
        {
          value += values(0, j) * std::pow(nodes[j], power);
          slope += slopes(0, j) * std::pow(nodes[j], power);
        }
        RC_ASSERT(std::abs(value - std::pow(x, power)) < 1e-13);
        RC_ASSERT(std::abs(slope - power * std::pow(x, std::max(power - 1, 0))) < 1e-11);
      }));
}

TEST(Polynomials, IntervalTablesReproduceAPowerFromItsIntegralsBetweenTheNodes)
{
  EXPECT_TRUE(rc::check(
      []
      {
        const int degree = any_of(1, 8), power = any_of(0, degree - 1);
        const std::vector<double> &nodes = lobatto_points(degree), ends = any_numbers(2);
        const auto integral = [power](double from, double to)
        { return (std::pow(to, power + 1) - std::pow(from, power + 1)) / (power + 1); };
        const ShapeTable values = interval_values(nodes, ends), integrals = interval_integrals(nodes, ends);
        double value = 0, between_ends = 0;
        for (int j = 0; j < degree; ++j)
        {
          value += values(0, j) * integral(nodes[j], nodes[j + 1]);
          between_ends += integrals(0, j) * integral(nodes[j], nodes[j + 1]);
        }
        RC_ASSERT(std::abs(value - std::pow(ends[0], power)) < 1e-12);
        RC_ASSERT(std::abs(between_ends - integral(ends[0], ends[1])) < 1e-13);
      }));
}

TEST(TensorProduct, ItAndItsTransposeEqualTheFullKroneckerMatrix)
{
  EXPECT_TRUE(rc::check(
      []
      {
        const int dim = any_of(2, 3);
        std::array<ShapeTable, 3> tables;
        Index3 rows{1, 1, 1}, columns{1, 1, 1};
        for (int d = 0; d < dim; ++d)
        {
          rows[d] = any_of(1, 7);
          columns[d] = any_of(1, 7);
          tables[d] = {rows[d], columns[d], any_numbers(rows[d] * columns[d])};
        }
        const std::vector<double> x = any_numbers(volume(columns)), y = any_numbers(volume(rows));
        const TensorProduct product(dim, tables);
        std::vector<double> forward = product(x), backward = x;
        product.integrate(y.data(), backward.data());
        for (int i = 0; i < volume(rows); ++i)
          for (int j = 0; j < volume(columns); ++j)
          {
            double entry = 1;
            for (int d = 0; d < dim; ++d)
              entry *= tables[d](unflat(i, rows)[d], unflat(j, columns)[d]);
            forward[i] -= entry * x[j];
            backward[j] -= entry * y[i];
          }
        for (const double rest : forward)
          RC_ASSERT(std::abs(rest) < 1e-12);
        for (int j = 0; j < volume(columns); ++j)
          RC_ASSERT(std::abs(backward[j] - x[j]) < 1e-12);
      }));
}

TEST(TensorProduct, AComplexMonomialsDerivativeIsIntegratedExactly)
{
  const Grid nodes = grid(3, lobatto_points(3));
  std::vector<Complex> nodal;
  for (int i = 0; i < volume(size_of(nodes)); ++i)
  {
    const auto [x, y, z] = point_of(nodes, i);
    nodal.push_back(Complex(2, -1) * x * y * y * z * z * z);
  }
  const std::vector<double> weights = product_weights(3, gauss(2));
  const Vec3 integrals{1.0 / 12, 1.0 / 8, 1.0 / 6};
  for (int d = 0; d < 3; ++d)
  {
    const std::vector<Complex> slopes = lagrange_basis(3, lobatto_points(3), grid(3, gauss(2).points), d)(nodal);
    const Complex sum = std::inner_product(weights.begin(), weights.end(), slopes.begin(), Complex());
    EXPECT_LT(std::abs(sum - Complex(2, -1) * integrals[d]), 1e-14);
  }
}
} // namespace
} // namespace eddyheat

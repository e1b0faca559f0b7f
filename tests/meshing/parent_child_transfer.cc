#include <eddyheat/mesh/parent_child_transfer.h>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <numeric>

namespace eddyheat
{
namespace
{
RC_GTEST_PROP(ParentChildTransfer, AParentHasTheIntegralOfItsChildrenHoweverRoughTheyAre, ())
{
  const int dim = *rc::gen::element(2, 3), degree = *rc::gen::element(1, 2, 3, 4);
  const ParentChildTransfer parent_child(dim, degree);
  const Quadrature1D &rule = gauss(degree + 1);
  const TensorProduct at_points = lagrange_basis(dim, lobatto_points(degree), grid(dim, rule.points));
  const std::vector<double> weights = product_weights(dim, rule);
  const auto integral = [&](const std::vector<double> &nodal)
  { return std::inner_product(weights.begin(), weights.end(), at_points(nodal).begin(), 0.0); };
  std::vector<double> parent;
  double sum = 0;
  for (int child = 0; child < 1 << dim; ++child)
  {
    std::vector<double> values(at_points.n_functions());
    for (double &value : values)
      value = *rc::gen::resize(100, rc::gen::inRange(-100, 101)) / 100.0;
    parent_child.to_parent(values, child, parent);
    sum += integral(values) / (1 << dim);
  }
  RC_ASSERT(std::abs(integral(parent) - sum) < 1e-12);
}
} // namespace
} // namespace eddyheat

#include <eddyheat/mesh/parent_child_transfer.h>

#include <eddyheat/base/algorithms.h>

namespace eddyheat
{
namespace
{
std::vector<double> in_parent(const std::vector<double> &points, int half)
{
  return mapped(points, [half](double x) { return (x + half) / 2; });
}

/// The Lagrange polynomials of the Gauss points are orthogonal, so the fit needs no solve in their basis.
ShapeTable fit(const std::vector<double> &nodes, int half)
{
  const int n = static_cast<int>(nodes.size());
  const Quadrature1D &rule = gauss(n);
  const ShapeTable of_child = lagrange_values(nodes, rule.points), at_nodes = lagrange_values(rule.points, nodes),
                   of_parent = lagrange_values(rule.points, in_parent(rule.points, half));
  ShapeTable result{n, n, std::vector<double>(nodes.size() * nodes.size())};
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      for (int g = 0; g < n; ++g)
        for (int q = 0; q < n; ++q)
          result.entries[i * n + j] +=
              at_nodes(i, g) / rule.weights[g] * of_parent(q, g) * of_child(q, j) * rule.weights[q] / 2;
  return result;
}
} // namespace

ParentChildTransfer::ParentChildTransfer(int dim, int degree)
{
  const std::vector<double> &nodes = lobatto_points(degree);
  for (int child = 0; child < 1 << dim; ++child)
  {
    std::array<ShapeTable, 3> to_half, from_half;
    for (int d = 0; d < dim; ++d)
    {
      const int half = child >> d & 1;
      to_half[d] = lagrange_values(nodes, in_parent(nodes, half));
      from_half[d] = fit(nodes, half);
    }
    down.emplace_back(dim, to_half);
    up.emplace_back(dim, from_half);
  }
}

std::vector<double> ParentChildTransfer::to_child(const std::vector<double> &parent, int child) const
{
  std::vector<double> values(parent.size());
  for (std::size_t first = 0; first < values.size(); first += down[child].n_points())
    down[child].evaluate(&parent[first], &values[first]);
  return values;
}

void ParentChildTransfer::to_parent(const std::vector<double> &values, int child, std::vector<double> &parent) const
{
  parent.resize(values.size());
  std::vector<double> share(up[child].n_points());
  for (std::size_t first = 0; first < values.size(); first += share.size())
  {
    up[child].evaluate(&values[first], share.data());
    for (std::size_t i = 0; i < share.size(); ++i)
      parent[first + i] += share[i];
  }
}
} // namespace eddyheat

#pragma once

#include <eddyheat/base/tensor_product.h>

namespace eddyheat
{
/// Prolongation and L² projection between a cell and its children, for polynomials given at the Gauss-Lobatto nodes.
class ParentChildTransfer
{
public:
  ParentChildTransfer(int dim, int degree);

  std::vector<double> to_child(const std::vector<double> &parent, int child) const;

  /// Adds the child's share in the least-squares fit over the parent, which keeps all moments up to the degree.
  void to_parent(const std::vector<double> &values, int child, std::vector<double> &parent) const;

private:
  std::vector<TensorProduct> down, up; ///< for each child
};
} // namespace eddyheat

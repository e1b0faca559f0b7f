#include <eddyheat/fem/solution_transfer.h>

#include <eddyheat/fem/nodal_function.h>

namespace eddyheat
{
CellPolynomials &SolutionTransfer::add_polynomials(const std::string &name)
{
  EDDYHEAT_ASSERT(!is_adapted && !has(name));
  return slots[name] = {degree, std::vector<std::vector<double>>(mesh.n_cells())};
}

void SolutionTransfer::add_function(const std::string &name, const FunctionSpace &space, const RealVector &function)
{
  NodalFunction(space, function).append_to(add_polynomials(name));
}

void SolutionTransfer::add_point_values(const std::string &name, const MaterialPoints &points,
                                        const std::vector<int> &cells, const PointValues &values_at_points)
{
  EDDYHEAT_ASSERT(values_at_points.size() == points.size());
  const TensorProduct basis =
      lagrange_basis(mesh.dim(), points.rule().points, grid(mesh.dim(), lobatto_points(degree)));
  CellPolynomials &slot = add_polynomials(name);
  for (const int cell : cells)
  {
    slot.values[cell].resize(basis.n_points());
    basis.evaluate(&values_at_points[points.first(cell)], slot.values[cell].data());
  }
}

void SolutionTransfer::adapt(const std::vector<Mark> &marks)
{
  EDDYHEAT_ASSERT(!is_adapted);
  std::vector<CellPolynomials *> all;
  for (auto &[name, slot] : slots)
    all.push_back(&slot);
  mesh.adapt(marks, all);
  is_adapted = true;
}

CellPolynomials &SolutionTransfer::polynomials(const std::string &name)
{
  EDDYHEAT_ASSERT(slots.count(name) == 1);
  return slots.at(name);
}

RealVector SolutionTransfer::function(const std::string &name, const FunctionSpace &space)
{
  return from_polynomials(space, polynomials(name));
}

PointValues SolutionTransfer::point_values(const std::string &name, const MaterialPoints &points,
                                           const std::vector<int> &cells)
{
  const CellPolynomials &slot = polynomials(name);
  const TensorProduct basis = lagrange_basis(mesh.dim(), lobatto_points(degree), points.unit_points());
  PointValues result(points.size());
  for (const int cell : cells)
  {
    EDDYHEAT_ASSERT(static_cast<int>(slot.values[cell].size()) == basis.n_functions());
    basis.evaluate(slot.values[cell].data(), &result[points.first(cell)]);
  }
  return result;
}
} // namespace eddyheat

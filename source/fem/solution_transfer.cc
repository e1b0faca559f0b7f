#include <eddyheat/fem/solution_transfer.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/fem/nodal_function.h>

namespace eddyheat
{
namespace
{
/// An edge function's components are kept along the coarse cell's coordinates, which parent and children share.
double stretch(const Cell &cell, int direction)
{
  return direction < 0 ? 1 : std::ldexp(1.0, cell.level);
}

/// From a polynomial's nodal values to one block of the element's unknowns.
TensorProduct to_unknowns(const Element &element, int direction, int degree)
{
  const std::vector<double> &nodes = lobatto_points(degree);
  std::array<ShapeTable, 3> tables;
  tables.fill(lagrange_values(nodes, element.nodes()));
  if (direction >= 0)
  {
    const Quadrature1D rule = piecewise_gauss(degree, element.nodes());
    const ShapeTable values = lagrange_values(nodes, rule.points);
    ShapeTable &integrals = tables[direction] = {element.degree, degree + 1, RealVector(element.degree * nodes.size())};
    for (int q = 0; q < values.n_points; ++q)
      for (int i = 0; i <= degree; ++i)
        integrals.entries[q / degree * nodes.size() + i] += rule.weights[q] * values(q, i);
  }
  return {element.dim, std::move(tables)};
}
} // namespace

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

void append_function(const FunctionSpace &space, const AdaptiveMesh &mesh, const ComplexVector &function,
                     CellPolynomials &polynomials)
{
  const Element &element = space.element();
  std::vector<TensorProduct> blocks;
  for (const int d : element.directions)
    blocks.push_back(element.basis(grid(element.dim, lobatto_points(polynomials.degree)), {d == 0, d == 1, d == 2}));
  const ComplexVector extended = space.extend(function);
  ComplexVector nodal(blocks[0].n_points());
  for (const int cell : space.cells())
  {
    const auto append = [&](double factor)
    {
      for (const Complex &value : nodal)
        polynomials.values[cell].push_back(factor * value.real());
      for (const Complex &value : nodal)
        polynomials.values[cell].push_back(factor * value.imag());
    };
    const ComplexVector local = space.read(cell, extended);
    for (std::size_t b = 0; b < blocks.size(); ++b)
    {
      blocks[b].evaluate(&local[b * blocks[b].n_functions()], nodal.data());
      append(stretch(mesh.cell(cell), element.directions[b]));
    }
    if (space.n_per_cell() > element.size())
    {
      boost::fill(nodal, local.back());
      append(1);
    }
  }
}

ComplexVector take_function(const FunctionSpace &space, const AdaptiveMesh &mesh, CellPolynomials &polynomials)
{
  const Element &element = space.element();
  const auto blocks = mapped(element.directions, [&](int d) { return to_unknowns(element, d, polynomials.degree); });
  ComplexVector sums(space.n_extended()), local(space.n_per_cell()), nodal(blocks[0].n_functions());
  for (const int cell : space.cells())
  {
    const auto take = [&](double factor)
    {
      std::vector<double> &values = polynomials.values[cell];
      EDDYHEAT_ASSERT(values.size() >= 2 * nodal.size());
      const std::size_t n = nodal.size(), first = values.size() - 2 * n;
      for (std::size_t i = 0; i < n; ++i)
        nodal[i] = Complex(values[first + i], values[first + n + i]) / factor;
      values.resize(first);
    };
    if (space.n_per_cell() > element.size())
    {
      take(1);
      local.back() = nodal[0];
    }
    for (std::size_t b = blocks.size(); b-- > 0;)
    {
      take(stretch(mesh.cell(cell), element.directions[b]));
      blocks[b].evaluate(nodal.data(), &local[b * blocks[b].n_points()]);
    }
    space.add(cell, local.data(), sums);
  }
  return space.average(std::move(sums));
}
} // namespace eddyheat

#include "functions.h"

#include <eddyheat/fem/solution_transfer.h>
#include <meshing/unit_meshes.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace functions;
using namespace unit_meshes;

/// The integral of the function's square, weighted with a function of place.
double moment(const AdaptiveMesh &mesh, const FunctionSpace &space, const RealVector &function)
{
  const RealVector extended = space.extend(function), weights = product_weights(mesh.dim(), gauss(8));
  const Grid points = grid(mesh.dim(), gauss(8).points);
  double sum = 0;
  for (const int cell : space.cells())
  {
    const std::vector<Frame> frames = mesh.shape(cell).frames(points);
    const std::vector<Value> values = evaluate(space.element(), mesh.shape(cell), space.read(cell, extended), points);
    for (std::size_t q = 0; q < values.size(); ++q)
      sum += weights[q] * frames[q].determinant() * dot(values[q].value, values[q].value) *
             (1 + dot(values[q].place, {1, 2, 3}));
  }
  return ranks::sum(sum);
}

TEST(ParallelTransfer, RefinementKeepsNodalAndEdgeFunctions)
{
  for (const Element &element : {Element::lagrange(2, 3), Element::nedelec(1), Element::nedelec(2)})
  {
    AdaptiveMesh mesh(boxes(element.dim == 2 ? Dimension::planar : Dimension::three_d, 3, Sides::curved));
    refine(mesh, 0.2, 1);
    CellPolynomials carried{element.degree + 1, std::vector<std::vector<double>>(mesh.n_cells())};
    const FunctionSpace before(mesh, element, {});
    const RealVector function = random_function(before);
    const double expected = moment(mesh, before, function);
    append_function(before, mesh, scaled(Complex(1, 2), ComplexVector(function.begin(), function.end())), carried);

    mesh.adapt(random_marks(mesh, 0.3, Mark::refine, 2), {&carried});
    const FunctionSpace after(mesh, element, {});
    RealVector imaginary;
    for (const Complex &value : take_function(after, mesh, carried))
      imaginary.push_back(value.imag());
    EXPECT_NEAR(moment(mesh, after, imaginary) / expected, 4, 1e-7);
    EXPECT_TRUE(
        std::all_of(carried.values.begin(), carried.values.end(), [](const auto &left) { return left.empty(); }));
  }
}
} // namespace
} // namespace eddyheat

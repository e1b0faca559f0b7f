#include "functions.h"

#include <eddyheat/fem/degree_prolongation.h>
#include <eddyheat/fem/material_points.h>
#include <eddyheat/fem/nodal_function.h>
#include <meshing/unit_meshes.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace functions;
using namespace unit_meshes;

/// Split simplices with hanging faces.
struct Irregular : AdaptiveMesh
{
  Irregular(Dimension dimension, Sides sides) : AdaptiveMesh(split_simplices(dimension, sides))
  {
    refine(*this, 0.3, 1);
    refine(*this, dim() == 3 ? 0.04 : 0.3, 2);
  }
};

const SpaceConstraints zero_on_boundary{{}, [](FaceKind kind) { return kind != FaceKind::inner; }, {}};

TEST(ParallelFunctionSpace, ABoxHasAsManyUnknownsAsItsLatticeHasNodesOrEdges)
{
  const AdaptiveMesh mesh(boxes(Dimension::three_d, 3, Sides::straight));
  for (int degree = 1; degree <= 3; ++degree)
  {
    const int n = 3 * degree;
    EXPECT_EQ(FunctionSpace(mesh, Element::lagrange(3, degree), {}).partitioner().n_global(),
              (n + 1) * (n + 1) * (n + 1));
    EXPECT_EQ(FunctionSpace(mesh, Element::nedelec(degree), {}).partitioner().n_global(), 3 * n * (n + 1) * (n + 1));
    EXPECT_EQ(FunctionSpace(mesh, Element::nedelec(degree), zero_on_boundary).partitioner().n_global(),
              3 * n * (n - 1) * (n - 1));
  }
}

TEST(ParallelFunctionSpace, ItMayCoverSomeCellsAndGiveThemCommonUnknowns)
{
  const AdaptiveMesh mesh(boxes(Dimension::planar, 3, Sides::straight));
  const FunctionSpace two_rows(
      mesh, Element::lagrange(2, 2),
      {[](const Cell &cell) { return cell.coarse < 6; }, {}, [](const Cell &cell) { return cell.coarse % 3 - 1; }});
  EXPECT_EQ(two_rows.partitioner().n_global(), 7 * 5 + 2);
}

TEST(ParallelFunctionSpace, LagrangeElementsHoldThePolynomialsOfTheirDegree)
{
  for (const Dimension dimension : {Dimension::planar, Dimension::three_d})
  {
    const Irregular mesh(dimension, Sides::straight);
    const Vec3 slope{1, -2, mesh.dim() == 3 ? 0.5 : 0};
    for (int degree = 1; degree <= 4; ++degree)
    {
      const FunctionSpace space(mesh, Element::lagrange(mesh.dim(), degree), {});
      const auto exact = [&](const Vec3 &p) { return std::pow(dot(slope, p), degree); };
      CellPolynomials polynomials{degree, std::vector<RealVector>(mesh.n_cells())};
      for (const int cell : space.cells())
        for (const Vec3 &node : mesh.shape(cell).positions(grid(mesh.dim(), lobatto_points(degree))))
          polynomials.values[cell].push_back(exact(node));
      const RealVector function = from_polynomials(space, polynomials);
      RealVector errors;
      for (const Value &at : evaluate(mesh, space, function))
        errors.insert(errors.end(),
                      {at.value[0] - exact(at.place),
                       length(at.derivative - degree * std::pow(dot(slope, at.place), degree - 1) * slope)});
      EXPECT_LT(largest(errors), 1e-10) << "degree " << degree;

      const Vec3 point{0.7, 0.7, mesh.dim() == 3 ? 0.2 : 0};
      const Location location = locate(mesh, point, [](int) { return true; });
      EXPECT_NEAR(NodalFunction(space, function).at(location), exact(point), 1e-10);
      EXPECT_NEAR(inner(point_functional(space, location), function), exact(point), 1e-10);
    }
  }
}

TEST(ParallelFunctionSpace, NedelecElementsHoldThePolynomialsOfOneDegreeLess)
{
  const Irregular mesh(Dimension::three_d, Sides::straight);
  const Vec3 slope{1, -2, 0.5}, direction{0.3, 1, -0.7};
  for (int degree = 1; degree <= 4; ++degree)
  {
    const FunctionSpace space(mesh, Element::nedelec(degree), {});
    const auto exact = [&](const Vec3 &p) { return std::pow(dot(slope, p), degree - 1) * direction; };
    const auto curl = [&](const Vec3 &p)
    { return (degree - 1) * std::pow(dot(slope, p), std::max(degree - 2, 0)) * cross(slope, direction); };
    const auto by_simpsons_rule = [&](int cell)
    {
      const std::vector<Vec3> nodes = mesh.shape(cell).positions(grid(3, lobatto_points(degree)));
      RealVector integrals;
      for (const Element::Unknown &edge : space.element().unknowns)
      {
        const Vec3 a = nodes[edge.from], b = nodes[edge.to];
        integrals.push_back(dot(b - a, exact(a) + 4 * exact(0.5 * (a + b)) + exact(b)) / 6);
      }
      return integrals;
    };
    RealVector errors;
    for (const Value &at : evaluate(mesh, space, from_cells(space, by_simpsons_rule)))
      errors.insert(errors.end(), {length(at.value - exact(at.place)), length(at.derivative - curl(at.place))});
    EXPECT_LT(largest(errors), 1e-9) << "degree " << degree;
  }
}

TEST(ParallelFunctionSpace, TheGradientOfALagrangeFunctionIsANedelecFunctionWithNoCurl)
{
  const Irregular mesh(Dimension::three_d, Sides::curved);
  for (int degree = 1; degree <= 3; ++degree)
  {
    const FunctionSpace nodes(mesh, Element::lagrange(3, degree), zero_on_boundary);
    const FunctionSpace edges(mesh, Element::nedelec(degree), zero_on_boundary);
    const RealVector potential = random_function(nodes), extended = nodes.extend(potential);
    const auto differences = [&](int cell)
    {
      const RealVector values = nodes.read(cell, extended);
      RealVector result;
      for (const Element::Unknown &edge : edges.element().unknowns)
        result.push_back(values[edge.to] - values[edge.from]);
      return result;
    };
    const std::vector<Value> scalar = evaluate(mesh, nodes, potential);
    const std::vector<Value> vector = evaluate(mesh, edges, from_cells(edges, differences));
    RealVector sizes, errors, curls;
    for (std::size_t q = 0; q < scalar.size(); ++q)
    {
      sizes.push_back(length(scalar[q].derivative));
      errors.push_back(length(vector[q].value - scalar[q].derivative));
      curls.push_back(length(vector[q].derivative));
    }
    const double size = largest(sizes);
    EXPECT_LT(largest(errors), 1e-12 * size);
    EXPECT_LT(largest(curls), 1e-11 * size);
  }
}

TEST(ParallelDegreeProlongation, ItKeepsTheFunctionAndHasTheTransposeItClaims)
{
  const Irregular plane(Dimension::planar, Sides::curved), solid(Dimension::three_d, Sides::curved);
  const auto expect = [](const AdaptiveMesh &mesh, const Element &from, const Element &to)
  {
    const FunctionSpace lower(mesh, from, zero_on_boundary), higher(mesh, to, zero_on_boundary);
    const DegreeProlongation embedding(lower, higher);
    const RealVector x = random_function(lower, 1), y = random_function(higher, 2);
    const std::vector<Value> before = evaluate(mesh, lower, x), after = evaluate(mesh, higher, embedding(x));
    RealVector sizes, errors;
    for (std::size_t q = 0; q < before.size(); ++q)
    {
      sizes.push_back(length(before[q].value));
      errors.push_back(length(after[q].value - before[q].value));
    }
    const double size = largest(sizes), product = inner(y, embedding(x));
    EXPECT_LT(largest(errors), 1e-12 * size);
    EXPECT_NEAR(inner(embedding.transposed(y), x), product, 1e-11);
  };
  for (int degree = 1; degree <= 3; ++degree)
  {
    expect(plane, Element::lagrange(2, degree), Element::lagrange(2, degree + 2));
    expect(solid, Element::lagrange(3, degree), Element::lagrange(3, degree + 1));
    expect(solid, Element::nedelec(degree), Element::nedelec(degree + 1));
  }
}

TEST(ParallelMaterialPoints, TheyIntegrateOverTheBodyThatTheMeshStandsFor)
{
  // x² over a square, over a cylinder where x is the radius, and over a cube.
  for (const auto &[dimension, exact] :
       {std::pair(Dimension::planar, 1.0 / 3), {Dimension::axisymmetric, pi / 2}, {Dimension::three_d, 1.0 / 3}})
  {
    const Irregular mesh(dimension, Sides::straight);
    const MaterialPoints points(mesh, 3);
    PointValues squares;
    for (std::size_t p = 0; p < points.size(); ++p)
      squares.push_back(std::pow(points.place(p)[0], 2));
    EXPECT_NEAR(points.integrals(squares, 1)[0], exact, 1e-13);
  }
}
} // namespace
} // namespace eddyheat

#pragma once

#include <eddyheat/fem/assembly/edge_basis.h>
#include <eddyheat/fem/function_space.h>
#include <eddyheat/linalg/vector.h>

#include <random>

/// The functions of a space as they are in physical space.
namespace eddyheat::functions
{
struct Value
{
  Vec3 place;
  Vec3 value;      ///< of a Lagrange function only the first component
  Vec3 derivative; ///< its gradient, or a Nédélec function's curl
};

inline bool has_edges(const Element &element)
{
  return element.directions.size() == 3;
}

/// Of a cell's unknowns, by the covariant and Piola transforms.
inline std::vector<Value> evaluate(const Element &element, const CellMapping &shape, const RealVector &unknowns,
                                   const Grid &points)
{
  const std::vector<Frame> frames = shape.frames(points);
  const std::size_t n = frames.size();
  RealVector values(3 * n), derivatives(3 * n);
  if (has_edges(element))
  {
    const EdgeBasis basis(element, points);
    basis.values(unknowns.data(), values.data());
    basis.curls(unknowns.data(), derivatives.data());
  }
  else
  {
    lagrange_basis(element.dim, element.nodes(), points).evaluate(unknowns.data(), values.data());
    for (int d = 0; d < element.dim; ++d)
      lagrange_basis(element.dim, element.nodes(), points, d).evaluate(unknowns.data(), &derivatives[d * n]);
  }
  std::vector<Value> result;
  for (std::size_t q = 0; q < n; ++q)
  {
    const auto combined = [&](const RealVector &components, const std::array<Vec3, 3> &vectors)
    { return components[q] * vectors[0] + components[n + q] * vectors[1] + components[2 * n + q] * vectors[2]; };
    const Frame &frame = frames[q];
    if (has_edges(element))
      result.push_back({frame.position, combined(values, frame.gradients()),
                        1 / frame.determinant() * combined(derivatives, frame.tangents)});
    else
      result.push_back({frame.position, {values[q], 0, 0}, combined(derivatives, frame.gradients())});
  }
  return result;
}

/// At some points of every own cell. Collective.
inline std::vector<Value> evaluate(const AdaptiveMesh &mesh, const FunctionSpace &space, const RealVector &function)
{
  const RealVector extended = space.extend(function);
  std::vector<Value> all;
  for (const int cell : space.cells())
    for (const Value &value :
         evaluate(space.element(), mesh.shape(cell), space.read(cell, extended), grid(mesh.dim(), {0, 0.3, 0.9})))
      all.push_back(value);
  return all;
}

inline RealVector random_function(const FunctionSpace &space, int seed = 0)
{
  std::mt19937 random(100 * seed + ranks::mine());
  std::uniform_real_distribution<double> draw(-1, 1);
  RealVector function(space.n_owned());
  std::generate(function.begin(), function.end(), [&] { return draw(random); });
  return function;
}

/// The function that has the unknowns `of_cell(cell)`, if the space holds one. Collective.
inline RealVector from_cells(const FunctionSpace &space, const std::function<RealVector(int)> &of_cell)
{
  RealVector sums(space.n_extended());
  for (const int cell : space.cells())
    space.add(cell, of_cell(cell).data(), sums);
  return space.average(std::move(sums));
}
} // namespace eddyheat::functions

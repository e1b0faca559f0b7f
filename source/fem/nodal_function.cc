#include <eddyheat/fem/nodal_function.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/assertion.h>

namespace eddyheat
{
namespace
{
TensorProduct basis_of(const FunctionSpace &space, const Grid &unit_points)
{
  return lagrange_basis(space.element().dim, space.element().nodes(), unit_points);
}
} // namespace

std::vector<double> NodalFunction::at(int cell, const Grid &unit_points) const
{
  return basis_of(space, unit_points)(at_nodes(cell));
}

double NodalFunction::at(const Location &location) const
{
  const auto value = [&](const Location::Place &place) { return at(place.cell, grid_of_one(place.unit))[0]; };
  return ranks::sum(location.weight * sum_over(location.places, value));
}

void NodalFunction::append_to(CellPolynomials &polynomials) const
{
  EDDYHEAT_ASSERT(polynomials.degree >= space.element().degree);
  const TensorProduct basis = basis_of(space, grid(space.element().dim, lobatto_points(polynomials.degree)));
  for (const int cell : space.cells())
    boost::push_back(polynomials.values[cell], basis(at_nodes(cell)));
}

RealVector from_polynomials(const FunctionSpace &space, const CellPolynomials &polynomials)
{
  const int dim = space.element().dim;
  const TensorProduct basis =
      lagrange_basis(dim, lobatto_points(polynomials.degree), grid(dim, space.element().nodes()));
  RealVector sums(space.n_extended()), values(space.n_per_cell());
  for (const int cell : space.cells())
  {
    EDDYHEAT_ASSERT(static_cast<int>(polynomials.values[cell].size()) == basis.n_functions());
    basis.evaluate(polynomials.values[cell].data(), values.data());
    space.add(cell, values.data(), sums);
  }
  return space.average(std::move(sums));
}

RealVector point_functional(const FunctionSpace &space, const Location &location)
{
  RealVector sums(space.n_extended());
  for (const Location::Place &place : location.places)
  {
    RealVector values(space.n_per_cell());
    basis_of(space, grid_of_one(place.unit)).integrate(&location.weight, values.data());
    space.add(place.cell, values.data(), sums);
  }
  return space.collect(std::move(sums));
}

void serialize_vectors(Archive &archive, const std::string &name, const AdaptiveMesh &mesh, const FunctionSpace &space,
                       const std::vector<std::vector<double> *> &vectors)
{
  std::vector<RealVector> extended =
      mapped(vectors, [&](const RealVector *vector)
             { return archive.restores() ? RealVector(space.n_extended()) : space.extend(*vector); });
  serialize_on_cells(archive, name, mesh, space.cells(),
                     [&](int cell, ByteArchive &ar)
                     {
                       for (std::vector<double> &vector : extended)
                       {
                         std::vector<double> values = space.read(cell, vector);
                         for (double &value : values)
                           ar(value);
                         if (ar.reads())
                           space.add(cell, values.data(), vector);
                       }
                     });
  for (std::size_t k = 0; archive.restores() && k < vectors.size(); ++k)
    *vectors[k] = space.average(std::move(extended[k]));
}
} // namespace eddyheat

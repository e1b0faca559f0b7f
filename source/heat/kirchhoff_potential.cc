#include <eddyheat/heat/kirchhoff_potential.h>

namespace eddyheat
{
KirchhoffPotential::KirchhoffPotential(const FunctionSpace &space, const AdaptiveMesh &mesh, int region,
                                       KirchhoffTransform transform)
    : transform(std::move(transform)), space(space), conductivities(space.n_owned())
{
  // The weights of a hanging value have both signs, so those of whole numbers could cancel.
  RealVector marks(space.n_per_cell()), sums(space.n_extended());
  for (std::size_t node = 0; node < marks.size(); ++node)
    marks[node] = std::sqrt(2.0 + node);
  for (const int cell : space.cells())
    if (mesh.cell(cell).region == region)
    {
      own_cells.push_back(cell);
      space.add(cell, marks.data(), sums);
    }
  sums = space.collect(std::move(sums));
  for (int i = 0; i < space.n_owned(); ++i)
    if (sums[i] != 0)
      own_unknowns.push_back(i);
}

void KirchhoffPotential::update(const RealVector &temperature, double floor)
{
  transform.set_floor(floor);
  RealVector values(temperature.size());
  ranks::collectively(
      [&]
      {
        for (const int i : own_unknowns)
        {
          const Antiderivative::Value value = transform(temperature[i]);
          values[i] = value.integral;
          conductivities[i] = value.slope;
        }
      });
  potential = space.extend(values);
}

RealVector KirchhoffPotential::derivative(const RealVector &change) const
{
  RealVector values(change.size());
  for (const int i : own_unknowns)
    values[i] = conductivities[i] * change[i];
  return space.extend(values);
}
} // namespace eddyheat

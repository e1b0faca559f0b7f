#include <eddyheat/coupling/diagnostics/rough_data.h>

#include <eddyheat/base/format.h>

namespace eddyheat
{
namespace
{
class FineRule
{
public:
  explicit FineRule(const AdaptiveMesh &mesh)
      : mesh(mesh), rule(piecewise_gauss(3, even_points(mesh.dim() == 2 ? 16 : 4))),
        points(grid(mesh.dim(), rule.points)), weights(product_weights(mesh.dim(), rule))
  {
  }

  const Grid &unit_points() const { return points; }

  /// The integral over a cell of `value(number of the point, place)`.
  double integral(int cell, const std::function<double(std::size_t, const Vec3 &)> &value) const
  {
    const std::vector<Frame> frames = mesh.shape(cell).frames(points);
    double sum = 0;
    for (std::size_t q = 0; q < frames.size(); ++q)
      sum += weights[q] * frames[q].determinant() * mesh.depth(frames[q].position) *
             value(q, to_space(mesh.dimension(), frames[q].position));
    return sum;
  }

private:
  const AdaptiveMesh &mesh;
  Quadrature1D rule;
  Grid points;
  std::vector<double> weights;
};

/// The cells' quadrature errors over the region's integral.
double quadrature_error(const DiscreteProblem &discrete, int region, const Property &property)
{
  const MaterialPoints &points = discrete.points;
  const auto value = [&](std::size_t, const Vec3 &place)
  {
    Conditions at{room_temperature, 0, frequency_of(discrete.problem), place};
    if (is_heated(discrete.problem, region))
      at.temperature = discrete.problem.heat->initial_temperature(at);
    return property(at);
  };
  const FineRule fine(discrete.mesh);
  double error = 0, whole = 0;
  const auto visit = [&](int cell)
  {
    if (discrete.mesh.cell(cell).region != region)
      return;
    double by_gauss = 0;
    for (std::size_t p = points.first(cell); p < points.first(cell) + points.n_per_cell(); ++p)
      by_gauss += points.volume(p) * value(p, points.place(p));
    const double finely = fine.integral(cell, value);
    error += std::abs(finely - by_gauss);
    whole += finely;
  };
  ranks::collectively([&] { std::for_each(points.cells().begin(), points.cells().end(), visit); });
  whole = ranks::sum(whole);
  return whole > 0 ? ranks::sum(error) / whole : 0;
}
} // namespace

std::vector<double> interpolation_errors(const DiscreteProblem &discrete)
{
  const HeatEquation &heat = discrete.heat->solved;
  const NodalFunction interpolant(heat.space(), heat.initial_temperature());
  const std::vector<double> volumes =
      discrete.points.integrals(PointValues(discrete.points.size(), 1), discrete.problem.regions.size());
  const FineRule fine(discrete.mesh);
  std::vector<double> errors(discrete.mesh.n_cells());
  const auto visit = [&](int cell)
  {
    const std::vector<double> values = interpolant.at(cell, fine.unit_points());
    const auto error = [&](std::size_t q, const Vec3 &place) {
      return std::abs(values[q] - discrete.problem.heat->initial_temperature({room_temperature, 0, 0, place}));
    };
    errors[cell] = fine.integral(cell, error) / volumes[discrete.mesh.cell(cell).region];
  };
  ranks::collectively([&] { std::for_each(heat.space().cells().begin(), heat.space().cells().end(), visit); });
  return errors;
}

void warn_of_rough_properties(const DiscreteProblem &discrete, Recorder &recorder)
{
  for (int index = 0; index < static_cast<int>(discrete.problem.regions.size()); ++index)
  {
    const Region &region = discrete.problem.regions[index];
    const Material &material = region.material;
    double error = 0;
    std::vector<Property> properties = material.magnetism.properties();
    properties.insert(properties.end(),
                      {material.conductivity, material.density.value_or(0), material.thermal_conductivity.value_or(0),
                       material.specific_heat.value_or(0)});
    for (const Property &property : properties)
      if (property.depends_on(Variable::place))
        error = std::max(error, quadrature_error(discrete, index, property));
    if (error > discrete.problem.mesh.tolerance / 10)
      recorder.warn(describe(region.origin,
                             "a property of its material changes abruptly within cells, so that its mean is " +
                                 rounded(100 * error, 2) + " % off; the estimated errors do not cover that",
                             "Make each side of a jump a Region of its own, or set a smaller Mesh/Cell size"));
  }
}
} // namespace eddyheat

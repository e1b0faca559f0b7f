#include <eddyheat/coupling/rough_data.h>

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
  Rule rule;
  Grid points;
  std::vector<double> weights;
};

/// Each cell's share in the mean magnitude of its region's interpolation error, in K.
std::vector<double> interpolation_errors(const Model &model)
{
  const HeatEquation &heat = model.heat->solved;
  const NodalFunction interpolant(heat.space(), heat.initial_temperature());
  const std::vector<double> volumes =
      model.points.integrals(PointValues(model.points.size(), 1), model.problem.regions.size());
  const FineRule fine(model.mesh);
  std::vector<double> errors(model.mesh.n_cells());
  const auto visit = [&](int cell)
  {
    const std::vector<double> values = interpolant.at(cell, fine.unit_points());
    const auto error = [&](std::size_t q, const Vec3 &place) {
      return std::abs(values[q] - model.problem.heat->initial_temperature({room_temperature, 0, 0, place}));
    };
    errors[cell] = fine.integral(cell, error) / volumes[model.mesh.cell(cell).region];
  };
  ranks::collectively([&] { std::for_each(heat.space().cells().begin(), heat.space().cells().end(), visit); });
  return errors;
}

/// The cells' quadrature errors over the region's integral.
double quadrature_error(const Model &model, int region, const Property &property)
{
  const MaterialPoints &points = model.points;
  const auto value = [&](std::size_t, const Vec3 &place)
  {
    Conditions at{room_temperature, 0, frequency_of(model.problem), place};
    if (is_heated(model.problem, region))
      at.temperature = model.problem.heat->initial_temperature(at);
    return property(at);
  };
  const FineRule fine(model.mesh);
  double error = 0, whole = 0;
  const auto visit = [&](int cell)
  {
    if (model.mesh.cell(cell).region != region)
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

void resolve_initial_temperature(Study &study, Recorder &recorder)
{
  if (!study.problem.heat->initial_temperature.depends_on(Variable::place))
    return;
  for (;;)
  {
    const std::vector<double> errors = interpolation_errors(study.model());
    const double kelvin = total(errors);
    if (kelvin <= study.targets.space / 4)
      return;
    CellPolynomials nothing;
    if (!study.refine_by(errors, 0.9, 0, nothing))
    {
      if (kelvin > study.targets.temperature)
        study.miss_temperature_tolerance(0, kelvin, recorder);
      return;
    }
  }
}

void warn_of_rough_properties(const Model &model, Recorder &recorder)
{
  for (int index = 0; index < static_cast<int>(model.problem.regions.size()); ++index)
  {
    const Region &region = model.problem.regions[index];
    const Material &material = region.material;
    double error = 0;
    std::vector<Property> properties = material.magnetism.properties();
    properties.insert(properties.end(),
                      {material.conductivity, material.density.value_or(0), material.thermal_conductivity.value_or(0),
                       material.specific_heat.value_or(0)});
    for (const Property &property : properties)
      if (property.depends_on(Variable::place))
        error = std::max(error, quadrature_error(model, index, property));
    if (error > model.problem.mesh.tolerance / 10)
      recorder.warn(describe(region.origin,
                             "a property of its material changes abruptly within cells, so that its mean is " +
                                 rounded(100 * error, 2) + " % off; the estimated errors do not cover that",
                             "Make each side of a jump a Region of its own, or set a smaller Mesh/Cell size"));
  }
}
} // namespace eddyheat

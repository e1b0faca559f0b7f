#include <eddyheat/coupling/sampling.h>

#include <limits>

namespace eddyheat
{
namespace
{
constexpr double unheated = std::numeric_limits<double>::quiet_NaN();

constexpr std::array all_scalars{
    &Samples::temperature,           &Samples::loss_density,          &Samples::skin_depth,
    &Samples::magnetic_loss_density, &Samples::relative_permeability, &Samples::rms_flux_density};

/// A mesh of so many cells shows the field well enough by their corners.
constexpr long many_cells = 50000;

int subdivisions(const Model &model)
{
  return model.mesh.dim() == 3 && model.mesh.n_global_cells() > many_cells
             ? 1
             : std::clamp(highest_degree(model.problem), 2, 4);
}

void append_places(const AdaptiveMesh &mesh, int cell, const Grid &unit_points, Samples &samples)
{
  for (const Vec3 &position : mesh.shape(cell).positions(unit_points))
  {
    samples.points.push_back(position);
    samples.region.push_back(mesh.cell(cell).region);
  }
}

template <class Append>
Snapshot each_cell(const Model &model, const Append &append)
{
  Snapshot snapshot{subdivisions(model), {}};
  const Grid unit_points = grid(model.mesh.dim(), even_points(snapshot.subdivisions));
  ranks::collectively(
      [&]
      {
        for (int cell = 0; cell < model.mesh.n_cells(); ++cell)
          if (!model.mesh.cell(cell).far)
            append(cell, unit_points, snapshot.samples);
      });
  return snapshot;
}

std::vector<Vec3> points_of(const Line &line, Dimension dimension)
{
  std::vector<Vec3> points;
  for (const double share : even_points(std::max(1, line.points - 1)))
    points.push_back(to_mesh(dimension, line.from + share * (line.to - line.from)));
  return points;
}

std::vector<Location> locate_all(const AdaptiveMesh &mesh, const std::vector<Vec3> &points)
{
  std::vector<Location> locations;
  locations.reserve(points.size());
  for (const Vec3 &point : points)
    locations.push_back(locate(mesh, point, [](int) { return true; }));
  return locations;
}

void sum_over_ranks(std::vector<ComplexVec3> &vectors)
{
  std::vector<Complex> components;
  for (const ComplexVec3 &vector : vectors)
    components.insert(components.end(), vector.begin(), vector.end());
  ranks::sum(components);
  for (std::size_t i = 0; i < components.size(); ++i)
    vectors[i / 3][i % 3] = components[i];
}
} // namespace

Sampler::Sampler(const Model &model, const RealVector &unknowns, double time) : model(model), time(time)
{
  if (model.heat)
    temperature.emplace(model.heat->solved.space(), unknowns);
  if (model.problem.coupling.frozen)
    frozen.emplace(model.heat->solved.space(), model.heat->solved.initial_temperature());
}

void Sampler::append(int cell, const Grid &unit_points, Samples &samples) const
{
  append_places(model.mesh, cell, unit_points, samples);
  std::vector<double> kelvin(volume(size_of(unit_points)), room_temperature);
  if (is_heated(model.problem, model.mesh.cell(cell).region))
  {
    kelvin = temperature->at(cell, unit_points);
    samples.temperature.insert(samples.temperature.end(), kelvin.begin(), kelvin.end());
    for (double &value : kelvin)
      value = std::max(value, model.heat->solved.floor());
    if (frozen)
      kelvin = frozen->at(cell, unit_points);
  }
  else if (model.heat)
    samples.temperature.insert(samples.temperature.end(), kelvin.size(), unheated);
  const bool has_skins = std::any_of(model.problem.regions.begin(), model.problem.regions.end(),
                                     [](const Region &region) { return region.skin != Skin::resolved; });
  const bool is_linear = has_only_linear_materials(model.problem);
  if (model.field)
    for (const FieldSample &sample : model.field->sample(cell, unit_points, kelvin, time))
    {
      samples.flux_density.push_back(sample.flux_density);
      samples.current_density.push_back(sample.current_density);
      samples.loss_density.push_back(sample.loss_density);
      samples.skin_depth.push_back(sample.skin_depth);
      if (!model.problem.is_in_time_domain())
      {
        samples.rms_flux_density.push_back(sample.rms_flux_density);
        samples.force_density.push_back(sample.force_density);
      }
      if (has_skins)
        samples.surface_loss.push_back(sample.surface_loss);
      if (is_linear)
        continue;
      samples.magnetic_loss_density.push_back(sample.magnetic_loss_density);
      samples.relative_permeability.push_back(sample.relative_permeability);
    }
}

Snapshot Sampler::snapshot() const
{
  return each_cell(model,
                   [&](int cell, const Grid &unit_points, Samples &samples) { append(cell, unit_points, samples); });
}

Samples Sampler::at(const std::vector<Location> &locations) const
{
  const std::size_t n = locations.size(), n_field = model.field ? n : 0,
                    n_nonlinear = has_only_linear_materials(model.problem) ? 0 : n_field;
  Samples sums{{},
               {},
               std::vector<double>(model.heat ? n : 0),
               std::vector<double>(n_field),
               std::vector<double>(n_field),
               std::vector<ComplexVec3>(n_field),
               std::vector<ComplexVec3>(n_field),
               std::vector<double>(n_nonlinear),
               std::vector<double>(n_nonlinear),
               std::vector<double>(model.problem.is_in_time_domain() ? 0 : n_field)};
  const auto add_place = [&](std::size_t i, const Location::Place &place)
  {
    Samples one;
    append(place.cell, grid_of_one(place.unit), one);
    for (const auto scalars : all_scalars)
      for (const double value : one.*scalars)
        (sums.*scalars)[i] += locations[i].weight * value;
    for (const auto vectors : {&Samples::flux_density, &Samples::current_density})
      for (const ComplexVec3 &value : one.*vectors)
        for (int d = 0; d < 3; ++d)
          (sums.*vectors)[i][d] += locations[i].weight * value[d];
  };
  ranks::collectively(
      [&]
      {
        for (std::size_t i = 0; i < n; ++i)
          for (const Location::Place &place : locations[i].places)
            add_place(i, place);
      });
  for (const auto scalars : all_scalars)
    ranks::sum(sums.*scalars);
  sum_over_ranks(sums.flux_density);
  sum_over_ranks(sums.current_density);
  for (std::size_t i = 0; i < n; ++i)
  {
    sums.region.push_back(locations[i].region);
    if (model.heat && !locations[i].found())
      sums.temperature[i] = unheated;
  }
  return sums;
}

Samples Sampler::along(const Line &line) const
{
  const std::vector<Vec3> points = points_of(line, model.problem.dimension);
  Samples samples = at(locate_all(model.mesh, points));
  samples.points = points;
  return samples;
}

Snapshot mesh_snapshot(const Model &model)
{
  return each_cell(model, [&](int cell, const Grid &unit_points, Samples &samples)
                   { append_places(model.mesh, cell, unit_points, samples); });
}

void require_lines_inside(const Model &model)
{
  for (const Line &line : model.problem.lines)
  {
    std::vector<Vec3> points = points_of(line, model.problem.dimension);
    if (model.field && !model.problem.mesh.file) // The air is convex.
      points = {points.front(), points.back()};
    const std::vector<Location> locations = locate_all(model.mesh, points);
    const auto inside = std::count_if(locations.begin(), locations.end(), std::mem_fn(&Location::found));
    if (model.field && inside < static_cast<long>(points.size()))
      throw InputError(line.origin, "the line reaches outside the mesh", "Shorten it, or enlarge the Air");
    if (inside == 0)
      throw InputError(line.origin, "the line lies outside the mesh", "Lay it through a heated region");
  }
}
} // namespace eddyheat

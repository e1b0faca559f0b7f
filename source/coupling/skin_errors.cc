#include <eddyheat/coupling/skin_errors.h>

namespace eddyheat
{
namespace
{
/// Twice the volume over the surface: a plate's own, and a rod's radius. A wall has a field on one side only, and so
/// counts twice.
std::vector<double> thicknesses(const Model &model)
{
  const std::vector<Region> &regions = model.problem.regions;
  const PointValues ones(model.points.size(), 1);
  std::vector<double> result = model.points.integrals(ones, regions.size());
  const std::vector<double> areas = model.points.skin_integrals(ones, regions.size());
  for (std::size_t region = 0; region < regions.size(); ++region)
    result[region] =
        regions[region].shape.wall > 0 ? 2 * regions[region].shape.wall : relative(2 * result[region], areas[region]);
  return result;
}

/// At a point with that loss for each area.
SkinError error_at(const Material &material, Conditions at, double loss, double curvature, double thickness,
                   bool is_heated)
{
  // The field strength that brings this loss. Three rounds are near enough, as the skin depth goes with its root at
  // most.
  const double conductivity = material.conductivity(at);
  for (int round = 0; round < 3 && material.magnetism.saturates(); ++round)
    at.field_strength = std::sqrt(2 * loss * conductivity * material.skin_depth(at));

  SkinError error;
  error.depth = material.skin_depth(at);
  // The first terms of the series for a rod, and for a plate in a field from both sides.
  error.relative = error.depth * curvature / 2 + 3 * std::exp(-thickness / error.depth);
  if (!is_heated)
    return error;
  error.kelvin = loss * error.depth / (2 * (*material.thermal_conductivity)(at));
  Conditions beneath = at;
  beneath.temperature = std::max(at.temperature - error.kelvin, std::min(at.temperature, room_temperature));
  error.relative +=
      std::abs(conductivity * error.depth / (material.conductivity(beneath) * material.skin_depth(beneath)) - 1);
  return error;
}
} // namespace

std::vector<SkinError> skin_errors(const Model &model, const RealVector &temperature, double time)
{
  const Case &problem = model.problem;
  const MaterialPoints &points = model.points;
  std::vector<SkinError> errors(problem.regions.size());
  if (!points.has_voids() || !model.is_on())
    return errors;

  const std::vector<double> listed = demand_at(problem, time).frequencies, thickness = thicknesses(model);
  const double frequency =
      listed.size() == 1 ? model.field->frequency() : *std::min_element(listed.begin(), listed.end());
  const PointValues kelvin = model.felt(temperature), &loss = model.loss_density();
  std::vector<double> sums(4 * errors.size());
  const auto visit = [&](const SkinFace &face)
  {
    const int region = model.mesh.cell(face.cell).region;
    for (std::size_t p = face.first; p < face.first + points.n_per_face(); ++p)
    {
      const SkinError own =
          error_at(problem.regions[region].material, {kelvin[p], time, frequency, points.place(p)}, loss[p],
                   model.mesh.mark(face.cell, face.face).curvature, thickness[region], is_heated(problem, region));
      std::size_t k = 4 * static_cast<std::size_t>(region);
      for (const double value : {1.0, own.relative, own.kelvin, own.depth})
        sums[k++] += value * loss[p] * points.volume(p);
    }
  };
  ranks::collectively([&] { std::for_each(points.skin_faces().begin(), points.skin_faces().end(), visit); });
  ranks::sum(sums);
  for (std::size_t region = 0, k = 0; region < errors.size(); ++region, k += 4)
    errors[region] = {relative(sums[k + 1], sums[k]), relative(sums[k + 2], sums[k]), relative(sums[k + 3], sums[k])};
  return errors;
}
} // namespace eddyheat

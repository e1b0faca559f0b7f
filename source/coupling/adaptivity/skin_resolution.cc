#include <eddyheat/coupling/adaptivity/skin_resolution.h>

#include <eddyheat/base/parallel/ranks.h>

namespace eddyheat
{
namespace
{
/// Over the surface of one region.
struct Sums
{
  double weight = 0, weighted_thickness = 0;
};

/// Takes the layer of material points next to the face. Under a unit of area, a skin holds half its depth times the
/// loss density there.
void add_face(const DiscreteProblem &discrete, int cell, int face, Sums &sums)
{
  const MaterialPoints &points = discrete.points;
  const MaterialCoefficients &medium = discrete.field->medium();
  const std::vector<double> &weights = points.rule().weights;
  const int n = static_cast<int>(weights.size()), across = face / 2, layer = face % 2 * (n - 1);
  const std::vector<Frame> frames = discrete.mesh.shape(cell).frames(points.unit_points());
  for (int q = 0; q < points.n_per_cell(); ++q)
    if (const std::size_t p = points.first(cell) + q;
        unflat(q, cube(discrete.mesh.dim(), n))[across] == layer && medium.conductivity[p] > 0)
    {
      const double depth = std::sqrt(2 * medium.reluctivity[p] / (medium.angular_frequency() * medium.conductivity[p])),
                   thickness = 1 / length(frames[q].gradients()[across]),
                   area = points.volume(p) / (weights[layer] * thickness),
                   weight = area * depth * discrete.loss_density()[p];
      sums.weight += weight;
      sums.weighted_thickness += weight * thickness / depth;
    }
}
} // namespace

std::optional<double> cells_per_skin_depth(const DiscreteProblem &discrete)
{
  std::vector<Sums> of_regions(discrete.problem.regions.size());
  for (const int index : discrete.points.cells())
  {
    const Cell &cell = discrete.mesh.cell(index);
    for (int face = 0; face < 2 * discrete.mesh.dim() && discrete.field->medium().on(index).conductivity != nullptr;
         ++face)
      if (cell.faces[face] == FaceKind::inner && cell.neighbor_regions[face] != cell.region)
        add_face(discrete, index, face, of_regions[cell.region]);
  }

  // A region may be thinner than its skin, so it counts with its own power.
  Sums whole;
  for (std::size_t region = 0; region < of_regions.size(); ++region)
    if (const double weight = ranks::sum(of_regions[region].weight); weight > 0)
    {
      const double power = discrete.field->solution().powers[region];
      whole.weight += power;
      whole.weighted_thickness += power * ranks::sum(of_regions[region].weighted_thickness) / weight;
    }
  return whole.weighted_thickness > 0 ? std::optional(whole.weight / whole.weighted_thickness) : std::nullopt;
}
} // namespace eddyheat

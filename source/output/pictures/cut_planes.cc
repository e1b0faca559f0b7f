#include <eddyheat/output/pictures/cut_planes.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/output/report/page_data.h>

namespace eddyheat
{
namespace
{
/// The heated regions; else the conductors outside the coils; else all.
std::vector<bool> regions_of_interest(const Case &problem)
{
  std::vector<bool> chosen;
  for (const Region &region : problem.regions)
    chosen.push_back(!problem.heat && (region.material.conducts() || region.material.magnetism.has_loss()));
  for (const Coil &coil : problem.coils)
    for (const CoilPart &part : coil.parts)
      chosen[part.region] = false;
  if (problem.heat)
    for (const int region : problem.heat->regions)
      chosen[region] = true;
  if (!contains(chosen, true))
    chosen.flip();
  return chosen;
}

struct HotSpot
{
  int region;
  double height;
};

/// None if the values are all but equal. Of places that tie, as in a symmetric part, the highest wins on any ranks.
std::optional<HotSpot> hot_spot(const Snapshot &snapshot, const std::vector<double> &values,
                                const std::vector<bool> &regions)
{
  const Samples &samples = snapshot.samples;
  const auto counts = [&](std::size_t i) { return samples.region[i] >= 0 && regions[samples.region[i]]; };
  std::vector<double> extremes(2, -HUGE_VAL);
  for (std::size_t i = 0; i < values.size(); ++i)
    if (counts(i))
    {
      extremes[0] = std::max(extremes[0], values[i]);
      extremes[1] = std::max(extremes[1], -values[i]);
    }
  ranks::max(extremes);
  const double range = extremes[0] + extremes[1];
  if (!(range > 1e-6 * std::abs(extremes[0])))
    return {};

  const std::size_t side = snapshot.subdivisions + 1, size = side * side * side;
  std::vector<double> heights(regions.size(), -HUGE_VAL);
  for (std::size_t i = 0; i < values.size(); ++i)
    if (counts(i) && values[i] >= extremes[0] - 1e-4 * range)
    {
      // A little into its cell, lest the plane only touch the surface.
      const std::size_t first = i / size * size;
      const double middle = (samples.points[first][2] + samples.points[first + size - 1][2]) / 2;
      heights[samples.region[i]] = std::max(heights[samples.region[i]], 0.99 * samples.points[i][2] + 0.01 * middle);
    }
  ranks::max(heights);
  const auto highest = boost::max_element(heights);
  return HotSpot{static_cast<int>(highest - heights.begin()), *highest};
}

/// Of the box round those regions.
Vec3 middle_of(const Samples &samples, const std::vector<bool> &regions)
{
  std::vector<double> extremes(6, -HUGE_VAL);
  for (std::size_t i = 0; i < samples.points.size(); ++i)
    if (samples.region[i] >= 0 && regions[samples.region[i]])
      for (int d = 0; d < 3; ++d)
      {
        extremes[d] = std::max(extremes[d], samples.points[i][d]);
        extremes[3 + d] = std::max(extremes[3 + d], -samples.points[i][d]);
      }
  ranks::max(extremes);
  Vec3 middle{};
  for (int d = 0; d < 3; ++d)
    // The points miss a round body's extremes by a little, which must not move the plane off its axis.
    if (std::abs(extremes[d] - extremes[3 + d]) > 0.01 * (extremes[d] + extremes[3 + d]) && std::isfinite(extremes[d]))
      middle[d] = (extremes[d] - extremes[3 + d]) / 2;
  return middle;
}
} // namespace

std::vector<CutPlane> cut_planes(const Case &problem, const Snapshot &snapshot)
{
  const Samples &samples = snapshot.samples;
  std::vector<bool> regions = regions_of_interest(problem);
  const std::optional<HotSpot> hottest = hot_spot(snapshot, samples.temperature, regions),
                               spot = hottest ? hottest : hot_spot(snapshot, samples.loss_density, regions);
  if (spot)
  {
    regions.assign(regions.size(), false);
    regions[spot->region] = true;
  }
  const std::string middle_reason = boost::count(regions, true) > 1
                                        ? "the middle"
                                        : "the middle of " + clipped(problem.regions[index_in(regions, true)].name);
  const Vec3 middle = middle_of(samples, regions);
  const Symmetry &symmetry = problem.symmetry;

  std::vector<CutPlane> planes;
  for (const int normal : {1, 0, 2})
    if (normal == 2 && spot)
      planes.push_back({normal, spot->height, hottest ? "the hottest point" : "the greatest loss"});
    else if (symmetry.planes[normal] != Mirror::none || (normal == 1 && symmetry.sectors > 0))
      planes.push_back({normal, 0, "a plane of symmetry"});
    else if (normal == 2 || symmetry.sectors == 0)
      planes.push_back({normal, middle[normal], middle_reason});
  return planes;
}
} // namespace eddyheat

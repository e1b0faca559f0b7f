#include <eddyheat/mesh/location.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/parallel/ranks.h>

#include <algorithm>
#include <map>

namespace eddyheat
{
Location locate(const AdaptiveMesh &mesh, const Vec3 &point, const std::function<bool(int region)> &accepts)
{
  const double slack = mesh.extent() * (1e-5 + 3 * mesh.coarse().geometry_error), round_off = 1e-10 * mesh.extent();

  // Every rank has all coarse cells, so all of them make the same choice among these.
  struct Candidate
  {
    int coarse;
    Vec3 unit;
    double distance;
  };
  std::vector<Candidate> candidates;
  const std::vector<CoarseCell> &cells = mesh.coarse().cells;
  for (int c = 0; c < static_cast<int>(cells.size()); ++c)
    if (accepts(cells[c].region))
      if (const std::optional<Vec3> unit = cells[c].shape.find(point, slack))
      {
        const double handicap = cells[c].region == air_region ? 2 * slack : 0;
        candidates.push_back({c, *unit, handicap + length(cells[c].shape.positions(grid_of_one(*unit))[0] - point)});
      }

  Location location;
  const double nearest = min_over(candidates, &Candidate::distance) + round_off;
  for (const Candidate &candidate : candidates)
    if (candidate.distance <= nearest)
      location.region = std::max(location.region, cells[candidate.coarse].region);
  std::map<int, Vec3> chosen;
  for (const Candidate &candidate : candidates)
    if (candidate.distance <= nearest && cells[candidate.coarse].region == location.region)
      chosen[candidate.coarse] = candidate.unit;

  for (int c = 0; c < mesh.n_cells(); ++c)
    if (const auto root = chosen.find(mesh.cell(c).coarse); root != chosen.end())
    {
      const Vec3 unit = std::ldexp(1.0, mesh.cell(c).level) * (root->second - mesh.cell(c).corner);
      if (all_of(unit, [](double x) { return x > -1e-8 && x < 1 + 1e-8; }))
        location.places.push_back({c, unit});
    }
  const double count = ranks::sum(static_cast<double>(location.places.size()));
  location.weight = count > 0 ? 1 / count : 0;
  return location;
}
} // namespace eddyheat

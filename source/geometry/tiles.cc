#include <eddyheat/geometry/tiles.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
void halve_tiles(std::vector<Tile> &parts, int direction)
{
  for (std::size_t k = 0, n = parts.size(); k < n && parts[k].width(direction) > 1; ++k)
  {
    parts.push_back(parts[k]);
    parts.back().lower[direction] = parts[k].upper[direction] =
        parts[k].lower[direction] + parts[k].width(direction) / 2;
  }
}
} // namespace

std::vector<Tile> adapted(const std::vector<Tile> &tiles, const std::vector<Mark> &marks)
{
  std::vector<bool> is_joined(tiles.size());
  const auto may_join = [&](std::size_t t, int d)
  { return !is_joined[t] && marks[2 * t + d] == Mark::coarsen && marks[2 * t + 1 - d] != Mark::refine; };
  std::vector<Tile> result;
  for (std::size_t t = 0; t < tiles.size(); ++t)
  {
    if (is_joined[t])
      continue;
    std::vector<Tile> parts{tiles[t]};
    for (int d = 0; d < 2; ++d)
    {
      if (marks[2 * t + d] == Mark::refine)
        halve_tiles(parts, d);
      const int width = tiles[t].width(d);
      if (!may_join(t, d) || tiles[t].lower[d] / width % 2 == 1)
        continue;
      Tile next = tiles[t];
      next.lower[d] += width;
      next.upper[d] += width;
      const auto found = std::lower_bound(tiles.begin(), tiles.end(), next);
      if (found != tiles.end() && *found == next && may_join(found - tiles.begin(), d))
      {
        is_joined[t] = is_joined[found - tiles.begin()] = true;
        parts[0].upper = next.upper;
      }
    }
    result.insert(result.end(), parts.begin(), parts.end());
  }
  std::sort(result.begin(), result.end());
  return result;
}
} // namespace eddyheat

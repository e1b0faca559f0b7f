#include <eddyheat/geometry/surfaces/boundary_element.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
void halve_tiles(std::vector<BoundaryElement> &parts, int direction)
{
  for (std::size_t k = 0, n = parts.size(); k < n && parts[k].width(direction) > 1; ++k)
  {
    parts.push_back(parts[k]);
    parts.back().lower[direction] = parts[k].upper[direction] =
        parts[k].lower[direction] + parts[k].width(direction) / 2;
  }
}
} // namespace

std::vector<BoundaryElement> adapted(const std::vector<BoundaryElement> &elements, const std::vector<Mark> &marks)
{
  std::vector<bool> is_joined(elements.size());
  const auto may_join = [&](std::size_t t, int d)
  { return !is_joined[t] && marks[2 * t + d] == Mark::coarsen && marks[2 * t + 1 - d] != Mark::refine; };
  std::vector<BoundaryElement> result;
  for (std::size_t t = 0; t < elements.size(); ++t)
  {
    if (is_joined[t])
      continue;
    std::vector<BoundaryElement> parts{elements[t]};
    for (int d = 0; d < 2; ++d)
    {
      if (marks[2 * t + d] == Mark::refine)
        halve_tiles(parts, d);
      const int width = elements[t].width(d);
      if (!may_join(t, d) || elements[t].lower[d] / width % 2 == 1)
        continue;
      BoundaryElement next = elements[t];
      next.lower[d] += width;
      next.upper[d] += width;
      const auto found = std::lower_bound(elements.begin(), elements.end(), next);
      if (found != elements.end() && *found == next && may_join(found - elements.begin(), d))
      {
        is_joined[t] = is_joined[found - elements.begin()] = true;
        parts[0].upper = next.upper;
      }
    }
    result.insert(result.end(), parts.begin(), parts.end());
  }
  std::sort(result.begin(), result.end());
  return result;
}
} // namespace eddyheat

#include <eddyheat/output/pictures/welding.h>

#include <algorithm>
#include <cstdint>

namespace eddyheat
{
namespace
{
/// For each point, the first that has its place and region. The standard hash map would take most of a report's time.
std::vector<int> first_of_each_place(const Cut &cut)
{
  const PlaceGrid grid(cut);
  int table_bits = 1;
  while (std::size_t{1} << table_bits < 2 * cut.points.size())
    ++table_bits;
  std::vector<int> table(std::size_t{1} << table_bits, -1), firsts;
  std::vector<std::uint64_t> keys;
  for (std::size_t i = 0; i < cut.points.size(); ++i)
  {
    std::uint64_t key = cut.regions[i] + 1;
    for (int d = 0; d < 2; ++d)
      key = key << PlaceGrid::bits | grid.index(cut.points[i], d);
    keys.push_back(key);
    std::size_t slot = key * 0x9e3779b97f4a7c15U >> (64 - table_bits); // Fibonacci hashing
    while (table[slot] >= 0 && keys[table[slot]] != key)
      slot = (slot + 1) & (table.size() - 1);
    if (table[slot] < 0)
      table[slot] = static_cast<int>(i);
    firsts.push_back(table[slot]);
  }
  return firsts;
}

/// Half are spread as the places are, for a skin, and half evenly, for the outlines of coarse regions.
void add_grid_lines(std::vector<double> places, int count, std::vector<double> &lines)
{
  std::sort(places.begin(), places.end());
  const std::size_t half = std::max(1, count / 2);
  for (std::size_t k = 0; k <= half && !places.empty(); ++k)
  {
    lines.push_back(places[k * (places.size() - 1) / half]);
    const double even = places.front() + (places.back() - places.front()) * k / half;
    lines.push_back(*std::lower_bound(places.begin(), places.end() - 1, even));
  }
}

/// The air gets few, however many points it has.
std::vector<double> grid_lines(const Cut &cut, int d, int count)
{
  std::vector<double> in_regions, in_air, lines;
  for (std::size_t i = 0; i < cut.points.size(); ++i)
    (cut.regions[i] >= 0 ? in_regions : in_air).push_back(cut.points[i][d]);
  add_grid_lines(std::move(in_regions), count - count / 8, lines);
  add_grid_lines(std::move(in_air), count / 8, lines);
  std::sort(lines.begin(), lines.end());
  return lines;
}

void average_values(const Cut &from, const std::vector<int> &numbers, Cut &to)
{
  const std::size_t n_fields = from.values.size() / from.points.size();
  std::vector<int> counts(to.points.size());
  to.values.assign(to.points.size() * n_fields, 0);
  for (std::size_t i = 0; i < numbers.size(); ++i)
    if (numbers[i] >= 0)
    {
      const float weight = 1.0F / ++counts[numbers[i]];
      float *means = to.values.data() + numbers[i] * n_fields;
      for (std::size_t f = 0; f < n_fields; ++f)
        means[f] += weight * (from.values[i * n_fields + f] - means[f]);
    }
}
} // namespace

PlaceGrid::PlaceGrid(const Cut &cut)
{
  for (int d = 0; d < 2 && !cut.points.empty(); ++d)
  {
    const auto [low, high] = std::minmax_element(cut.points.begin(), cut.points.end(),
                                                 [d](const auto &a, const auto &b) { return a[d] < b[d]; });
    origin[d] = (*low)[d];
    step[d] = std::max((*high)[d] - (*low)[d], 1e-12) / ((1 << bits) - 1);
  }
}

Cut welded(const Cut &cut)
{
  Cut result;
  if (cut.points.empty())
    return result;
  const std::vector<int> firsts = first_of_each_place(cut);
  std::vector<int> numbers(firsts.size(), -1);
  const auto number = [&](int first)
  {
    if (numbers[first] < 0)
    {
      numbers[first] = static_cast<int>(result.points.size());
      result.points.push_back(cut.points[first]);
      result.regions.push_back(cut.regions[first]);
    }
    return numbers[first];
  };
  for (const std::array<int, 3> &triangle : cut.triangles)
    if (const int a = firsts[triangle[0]], b = firsts[triangle[1]], c = firsts[triangle[2]]; a != b && b != c && c != a)
      result.triangles.push_back({number(a), number(b), number(c)});
  for (std::size_t i = 0; i < numbers.size(); ++i)
    numbers[i] = numbers[firsts[i]];
  average_values(cut, numbers, result);

  std::vector<std::uint64_t> edges;
  for (const auto &[from, to] : cut.edges)
    if (const auto [a, b] = std::minmax(numbers[from], numbers[to]); a >= 0 && a != b)
      edges.push_back(static_cast<std::uint64_t>(a) << 32 | b);
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  for (const std::uint64_t edge : edges)
    result.edges.push_back({static_cast<int>(edge >> 32), static_cast<int>(edge & 0xffffffffU)});
  return result;
}

Cut coarsened(Cut cut, int lines)
{
  for (int d = 0; d < 2 && !cut.points.empty(); ++d)
  {
    const std::vector<double> places = grid_lines(cut, d, lines);
    for (std::array<double, 2> &point : cut.points)
    {
      const auto above = std::lower_bound(places.begin() + 1, places.end() - 1, point[d]);
      point[d] = *above - point[d] < point[d] - above[-1] ? *above : above[-1];
    }
  }
  return welded(cut);
}
} // namespace eddyheat

#include <eddyheat/fem/element.h>

namespace eddyheat
{
Element::Element(int dim, int degree, std::vector<int> block_directions)
    : dim(dim), degree(degree), directions(std::move(block_directions))
{
  const Index3 lattice = cube(dim, degree + 1);
  for (const int direction : directions)
    for (int node = 0; node < volume(lattice); ++node)
    {
      const Index3 at = unflat(node, lattice);
      Index3 end = at;
      if (direction >= 0 && ++end[direction] > degree)
        continue;
      unknowns.push_back({at, direction, node, flat(end, lattice)});
    }
}

int Element::edge(int direction, const Index3 &at) const
{
  Index3 block = cube(dim, degree + 1);
  --block[direction];
  return direction * volume(block) + flat(at, block);
}

std::vector<int> Element::on_face(int face) const
{
  std::vector<int> result;
  for (int i = 0; i < size(); ++i)
    if (unknowns[i].direction != face / 2 && unknowns[i].at[face / 2] == face % 2 * degree)
      result.push_back(i);
  return result;
}

TensorProduct Element::basis(const Grid &points, const std::array<bool, 3> &intervals, bool lumped) const
{
  std::array<ShapeTable, 3> tables;
  for (int d = 0; d < dim; ++d)
    tables[d] = intervals[d] ? interval_values(nodes(), points[d]) : line_values(points[d], lumped);
  return {dim, std::move(tables)};
}
} // namespace eddyheat

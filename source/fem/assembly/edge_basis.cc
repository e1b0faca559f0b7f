#include <eddyheat/fem/assembly/edge_basis.h>

namespace eddyheat
{
std::vector<Loop> loops_of(const Element &element)
{
  std::vector<Loop> loops;
  for (int d = 0; d < 3; ++d)
  {
    const int e = (d + 1) % 3, f = (d + 2) % 3;
    Index3 block = cube(3, element.degree);
    ++block[d];
    for (int i = 0; i < volume(block); ++i)
    {
      const Index3 at = unflat(i, block);
      Index3 beyond_e = at, beyond_f = at;
      ++beyond_e[e];
      ++beyond_f[f];
      loops.push_back({element.edge(f, beyond_e), element.edge(f, at), element.edge(e, beyond_f), element.edge(e, at)});
    }
  }
  return loops;
}

EdgeBasis::EdgeBasis(const Element &element, const Grid &points, bool lumped) : loops(loops_of(element))
{
  for (int d = 0; d < 3; ++d)
  {
    value_blocks[d] = element.basis(points, {d == 0, d == 1, d == 2}, lumped);
    curl_blocks[d] = element.basis(points, {d != 0, d != 1, d != 2}, lumped);
  }
}
} // namespace eddyheat

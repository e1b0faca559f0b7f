#include <eddyheat/fem/assembly/low_order_refined.h>

#include <algorithm>

namespace eddyheat
{
LowOrderRefinedCells::LowOrderRefinedCells(const Element &element, const MaterialPoints &points) : mesh(points.mesh())
{
  const std::vector<double> &nodes = element.nodes(), &gauss_points = points.rule().points;
  std::vector<double> centres;
  std::vector<int> nearest;
  for (int i = 0; i < element.degree; ++i)
  {
    const double centre = centres.emplace_back((nodes[i] + nodes[i + 1]) / 2);
    const auto nearer = [centre](double a, double b) { return std::abs(a - centre) < std::abs(b - centre); };
    nearest.push_back(
        static_cast<int>(std::min_element(gauss_points.begin(), gauss_points.end(), nearer) - gauss_points.begin()));
  }
  middles = grid(element.dim, centres);

  const bool is_nodal = element.directions[0] < 0;
  const Element lowest = is_nodal ? Element::lagrange(element.dim, 1) : Element::nedelec(1);
  for (int b = 0; b < volume(size_of(middles)); ++b)
  {
    const Index3 at = unflat(b, size_of(middles));
    Box box{0, {}, {1, 1, 1}};
    Index3 point{};
    for (int d = 0; d < element.dim; ++d)
    {
      point[d] = nearest[at[d]];
      box.widths[d] = nodes[at[d] + 1] - nodes[at[d]];
    }
    box.material_point = flat(point, size_of(points.unit_points()));
    for (const Element::Unknown &unknown : lowest.unknowns)
    {
      const Index3 node{at[0] + unknown.at[0], at[1] + unknown.at[1], at[2] + unknown.at[2]};
      box.unknowns.push_back(is_nodal ? flat(node, cube(element.dim, element.degree + 1))
                                      : element.edge(unknown.direction, node));
    }
    all.push_back(std::move(box));
  }
}

std::vector<Frame> LowOrderRefinedCells::frames(int cell) const
{
  std::vector<Frame> result = mesh.shape(cell).frames(middles);
  for (std::size_t b = 0; b < all.size(); ++b)
    for (int d = 0; d < 3; ++d)
      result[b].tangents[d] = all[b].widths[d] * result[b].tangents[d];
  return result;
}
} // namespace eddyheat

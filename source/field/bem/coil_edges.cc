#include <eddyheat/field/bem/coil_edges.h>

#include <eddyheat/case/schedule.h>
#include <eddyheat/coils/potential_flow.h>
#include <eddyheat/field/solution.h>
#include <eddyheat/geometry/coarse_cells.h>
#include <eddyheat/geometry/roles.h>

namespace eddyheat
{
CoilEdges::CoilEdges(const SurfaceSetting &setting, const SurfaceFace &face)
{
  const CoarseCell &cell = setting.coarse.cells[face.cell];
  if (!meshing::has_coil_edges(setting.problem, cell.region))
    return;
  for (int side = 0; side < 4; ++side)
  {
    const int across = side / 2;
    const double at = side % 2, angle = cell.marks[face.face].edge_angles[2 * face.axis(across) + side % 2] * pi / 180;
    const auto is_in_contact = [&](int end)
    { return setting.topology.corners_in_contact.count(face.corner_of_side(side, end)) > 0; };
    if (angle <= 0 || (is_in_contact(0) && is_in_contact(1)))
      continue;
    const Vec3 unit = across == 0 ? face.in_cell(at, 0.5) : face.in_cell(0.5, at);
    const Frame frame = cell.shape.frames(grid_of_one(unit))[0];
    const Vec3 along = normalised(frame.tangents[face.axis(1 - across)]),
               current = meshing::gradient_of(cell.potential, frame, unit);
    const double share = relative(std::pow(dot(along, current), 2), dot(current, current));
    edges.push_back({across, at, length(cross(along, frame.tangents[face.axis(across)])),
                     share * (angle / 4 + (1 - pi / 8) * std::pow(2 * angle / pi, 2))});
    skin_depth = setting.problem.regions[cell.region].material.skin_depth(
        {room_temperature, 0, input::frequency_span(setting.problem).upper, frame.position});
  }
}

std::vector<double> CoilEdges::breaks(int direction, double from, double to) const
{
  std::vector<double> all{from, to};
  for (const Edge &edge : edges)
    for (const double depths : {2, 7})
      if (const double x = std::abs(edge.at - std::min(1.0, depths * skin_depth / edge.width));
          edge.across == direction && from < x && x < to)
        all.push_back(x);
  boost::sort(all);
  return all;
}

Complex CoilEdges::factor(double u, double v, Complex wavenumber) const
{
  Complex sum = 1;
  for (const Edge &edge : edges)
    sum += edge.weight * std::exp(-wavenumber * edge.width * std::abs((edge.across == 0 ? u : v) - edge.at));
  return sum;
}
} // namespace eddyheat

#include <eddyheat/heat/exposed_faces.h>

#include <eddyheat/base/ranks.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
/// A point of a face and the outward unit normal there, both as x, y, z.
struct FacePoint
{
  Vec3 place, normal;
};

std::vector<FacePoint> points_on(const ExposedFace &exposed, Dimension dimension)
{
  const int across = exposed.face / 2;
  Grid unit_points = grid(n_directions(dimension), gauss(2).points);
  unit_points[across] = {1.0 * (exposed.face % 2)};
  std::vector<FacePoint> points;
  for (const Frame &frame : exposed.shape.frames(unit_points))
  {
    const Vec3 gradient = frame.gradients()[across];
    points.push_back({to_space(dimension, frame.position),
                      to_space(dimension, (exposed.face % 2 == 1 ? 1 : -1) / length(gradient) * gradient)});
  }
  return points;
}

/// One side of the heated regions taken together.
class Extreme
{
public:
  Extreme(const Case &problem, const AdaptiveMesh &mesh, const Side &side, const std::vector<ExposedFace> &faces)
      : dimension(problem.dimension), side(side), axis(problem.regions[problem.heat->regions[0]].shape.center)
  {
    double highest = -HUGE_VAL, lowest = HUGE_VAL;
    for (const ExposedFace &face : faces)
      for (const Vec3 &node : face.shape.nodes)
      {
        highest = std::max(highest, height(to_space(dimension, node)));
        lowest = std::min(lowest, height(to_space(dimension, node)));
      }
    highest = ranks::max(highest);
    // Curved faces are only near the true surface.
    level = highest - (1e-3 + 3 * mesh.coarse().geometry_error) * (highest - ranks::min(lowest));
  }

  bool holds(const ExposedFace &face) const
  {
    const std::vector<FacePoint> points = points_on(face, dimension);
    return std::all_of(points.begin(), points.end(),
                       [&](const FacePoint &point)
                       { return height(point.place) >= level && dot(point.normal, outwards(point.place)) > 0.999; });
  }

private:
  Vec3 from_axis(const Vec3 &place) const { return {place[0] - axis[0], place[1] - axis[1], 0}; }

  double height(const Vec3 &place) const
  {
    return (side.upper ? 1 : -1) * (side.coordinate == 'r' ? length(from_axis(place)) : place[side.coordinate - 'x']);
  }

  Vec3 outwards(const Vec3 &place) const
  {
    Vec3 direction{};
    if (side.coordinate == 'r')
      direction = 1 / length(from_axis(place)) * from_axis(place);
    else
      direction[side.coordinate - 'x'] = 1;
    return (side.upper ? 1 : -1) * direction;
  }

  Dimension dimension;
  Side side;
  Vec3 axis; ///< r is measured from that of the first heated region
  double level = 0;
};
} // namespace

bool is_heated(const Case &problem, int region)
{
  return problem.heat && std::count(problem.heat->regions.begin(), problem.heat->regions.end(), region) > 0;
}

Vec3 ExposedFace::unit(double u, double v) const
{
  const double side = face % 2;
  return face / 2 == 0 ? Vec3{side, u, v} : face / 2 == 1 ? Vec3{u, side, v} : Vec3{u, v, side};
}

std::vector<ExposedFace> exposed_faces(const Case &problem, const AdaptiveMesh &mesh)
{
  std::vector<ExposedFace> faces;
  for (int index = 0; index < mesh.n_cells(); ++index)
    if (const Cell &cell = mesh.cell(index); is_heated(problem, cell.region))
      for (int face = 0; face < 2 * mesh.dim(); ++face)
        if (cell.faces[face] != FaceKind::axis && !is_heated(problem, cell.neighbor_regions[face]))
          faces.push_back({index, face, mesh.shape(index), {}});

  for (int s = static_cast<int>(problem.surfaces.size()) - 1; s >= 0; --s)
  {
    const Surface &surface = problem.surfaces[s];
    std::vector<bool> chosen(faces.size(), surface.sides.empty());
    for (const Side &side : surface.sides)
    {
      const Extreme extreme(problem, mesh, side, faces);
      bool found = false;
      for (std::size_t f = 0; f < faces.size(); ++f)
        if (extreme.holds(faces[f]))
          chosen[f] = found = true;
      if (!ranks::any(found))
        throw InputError(surface.origin,
                         std::string("the heated regions have no face on the side '") + side.coordinate +
                             (side.upper ? " max'" : " min'"),
                         "Choose the faces with Where, or name another side");
    }
    for (std::size_t f = 0; f < faces.size(); ++f)
      if (chosen[f])
        faces[f].surfaces.push_back(s);
  }
  return faces;
}
} // namespace eddyheat

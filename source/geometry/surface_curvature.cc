#include <eddyheat/geometry/surface_curvature.h>

#include <eddyheat/geometry/roles.h>

namespace eddyheat::meshing
{
namespace
{
double angle_between(const Vec3 &a, const Vec3 &b)
{
  return std::atan2(length(cross(a, b)), dot(a, b));
}

/// One end of a face along one of its directions: an edge, or in 2D a vertex.
struct Rim
{
  std::pair<int, int> vertices;
  Vec3 normal;
  double weight; ///< its length over the face's size
};

Rim rim_of(const CoarseCell &cell, int face, int direction, int side)
{
  const int dim = cell.shape.dim, other = 3 - face / 2 - direction;
  Grid middle = face_grid(dim, face, {0.5});
  middle[direction] = {1.0 * side};
  const Frame frame = cell.shape.frames(middle)[0];
  const int first = (face % 2) << face / 2 | side << direction;
  return {std::minmax(cell.vertices[first], cell.vertices[dim == 3 ? first | 1 << other : first]),
          face_vector(frame, face), length(frame.tangents[other]) / face_size(cell.shape, face)};
}
} // namespace

/// How far the normal turns across each face, and half of how far it turns at each of its edges.
void measure_curvatures(const Case &problem, CoarseMesh &mesh)
{
  if (std::none_of(problem.regions.begin(), problem.regions.end(), std::mem_fn(&Region::has_impedance)))
    return;
  const int dim = n_directions(mesh.dimension);
  const Across across = neighbours(mesh);
  std::map<std::pair<int, std::pair<int, int>>, std::pair<Rim, FaceMark *>> waiting;
  const auto add = [](FaceMark &mark, double curvature) { mark.curvature += static_cast<float>(curvature); };
  for (std::size_t c = 0; c < mesh.cells.size(); ++c)
    for (int face = 0; face < 2 * dim && has_impedance(problem, mesh.cells[c].region); ++face)
    {
      CoarseCell &cell = mesh.cells[c];
      if (across[c][face] == no_cell || mesh.cells[across[c][face]].region == cell.region)
        continue;
      FaceMark &mark = cell.marks[face];
      if (const Frame middle = face_middle(cell.shape, face); mesh.dimension == Dimension::axisymmetric)
        add(mark, std::abs(normalised(face_vector(middle, face))[0]) / middle.position[0]);
      for (int d = 0; d < dim; ++d)
      {
        if (d == face / 2)
          continue;
        const std::array<Rim, 2> rims{rim_of(cell, face, d, 0), rim_of(cell, face, d, 1)};
        add(mark, angle_between(rims[0].normal, rims[1].normal) * (rims[0].weight + rims[1].weight) / 2);
        for (const Rim &rim : rims)
          if (const auto [at, is_first] = waiting.emplace(std::pair(cell.region, rim.vertices), std::pair(rim, &mark));
              !is_first)
          {
            const auto &[other, other_mark] = at->second;
            add(mark, angle_between(rim.normal, other.normal) * rim.weight / 2);
            add(*other_mark, angle_between(rim.normal, other.normal) * other.weight / 2);
          }
      }
    }
}
} // namespace eddyheat::meshing

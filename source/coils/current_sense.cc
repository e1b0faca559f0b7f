#include <eddyheat/coils/current_sense.h>

namespace eddyheat::meshing
{
bool runs_forwards(const CoarseMesh &mesh, const std::vector<int> &cells, const TerminalFaces &ends,
                   const CornerValues &potential)
{
  const auto middle_of_face = [&](const CellFace &at)
  { return face_middle(mesh.cells[at.first].shape, at.second).position; };
  Vec3 pivot = mesh.vertices[mesh.cells[cells[0]].vertices[0]];
  if (!ends[0].empty())
    pivot = 0.5 * (box_round(ends[0], middle_of_face).center() + box_round(ends[1], middle_of_face).center());
  Vec3 moment{}, drift{};
  double moments = 0, drifts = 0;
  for (std::size_t i = 0; i < cells.size(); ++i)
  {
    const Frame middle = mesh.cells[cells[i]].shape.frames(grid(3, {0.5}))[0];
    const Vec3 current = middle.determinant() * gradient_of(potential[i], middle, {0.5, 0.5, 0.5});
    moment = moment + cross(middle.position - pivot, current);
    drift = drift + current;
    moments += length(cross(middle.position - pivot, current));
    drifts += length(current);
  }
  const double round_axis = ends[0].empty() ? 0 : cross(pivot, drift)[2] / (drifts * length(pivot) + moments);
  const double clear = ends[0].empty() ? 0.03 : 0.5;
  for (const auto &[share, least] : {std::pair(moment[2] / moments, clear),
                                     {drift[2] / drifts, 0.5},
                                     {round_axis, 0.1},
                                     {moment[0] / moments, clear},
                                     {moment[1] / moments, clear},
                                     {drift[0] / drifts, 0.1}})
    if (std::abs(share) > least)
      return share > 0;
  return drift[1] > 0;
}
} // namespace eddyheat::meshing

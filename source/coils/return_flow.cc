#include <eddyheat/coils/return_flow.h>

#include <eddyheat/base/algorithms.h>

namespace eddyheat::meshing
{
namespace
{
/// The air within twice its size of a box, or as far out as it takes to join the faces; none if no air does.
std::vector<int> air_round(const CoarseMesh &mesh, const FaceNeighbours &across,
                           const std::map<CellFace, double> &faces, const Box &box, bool needs_wall,
                           const std::function<bool(int)> &is_air)
{
  const auto is_on_boundary = [&](int c) { return contains(mesh.cells[c].faces, FaceKind::flux_parallel); };
  for (int doublings = 1; doublings < 24; ++doublings)
  {
    const auto is_near = [&](int c)
    { return is_air(c) && box.distance(center_of(mesh.cells[c].shape)) <= std::ldexp(length(box.size()), doublings); };
    std::vector<int> cells = reached_from({faces.begin()->first.first}, across, is_near);
    boost::sort(cells);
    const auto is_reached = [&](const auto &face) { return boost::binary_search(cells, face.first.first); };
    if (all_of(faces, is_reached) && (!needs_wall || any_of(cells, is_on_boundary)))
      return cells;
  }
  return {};
}

/// The gradient of Laplace's solution for the `given` outflows, as flows through the faces.
Outflows spread_out(const CoarseMesh &mesh, const FaceNeighbours &across, const std::vector<int> &cells,
                    const std::map<CellFace, double> &given, const std::function<bool(const CellFace &)> &is_open)
{
  std::map<int, double> fixed, loads;
  for (const int c : cells)
    for (int face = 0; face < 6; ++face)
      for (const int corner : corners_of_face(3, face))
        if (is_open({c, face}))
          fixed[mesh.cells[c].vertices[corner]] = 0;
        else if (given.count({c, face}) > 0)
          loads[mesh.cells[c].vertices[corner]] += given.at({c, face}) / 4;
  if (fixed.empty())
    fixed[mesh.cells[cells[0]].vertices[0]] = 0;
  const CornerValues potential = harmonic(mesh, cells, CornerValues(cells.size()), fixed, loads);

  Outflows flows(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
    for (int face = 0, c = cells[i]; face < 6; ++face)
      if (given.count({c, face}) > 0)
        flows[i][face] = given.at({c, face});
      else if (is_open({c, face}) || boost::binary_search(cells, across[c][face]))
      {
        const Grid units = face_grid(3, face, gauss(2).points);
        const std::vector<Frame> frames = mesh.cells[c].shape.frames(units);
        for (int q = 0; q < 4; ++q)
          flows[i][face] +=
              dot(gradient_of(potential[i], frames[q], point_of(units, q)), face_vector(frames[q], face)) / 4;
      }
  return flows;
}
} // namespace

std::map<CellFace, double> even_outflows(const CoarseMesh &mesh, const TerminalFaces &ends, double current)
{
  std::map<CellFace, double> out;
  for (const int end : {0, 1})
  {
    double area = 0;
    for (const CellFace &at : ends[end])
      area += out[at] = face_size(mesh.cells[at.first].shape, at.second);
    for (const CellFace &at : ends[end])
      out[at] *= (end == 0 ? -current : current) / area;
  }
  return out;
}

bool add_return(CoarseMesh &mesh, const FaceNeighbours &across, const TerminalFaces &ends, const CurrentPath &turn,
                const std::function<bool(int)> &is_air)
{
  const std::map<CellFace, double> out = even_outflows(mesh, ends, turn.ampere_turns);
  std::map<CellFace, double> given;
  Box box;
  for (const std::vector<CellFace> &faces : ends)
    for (const auto &[c, face] : is_on_wall(across, faces) ? std::vector<CellFace>() : faces)
    {
      given[{across[c][face], facing(mesh.cells[c], face, mesh.cells[across[c][face]])}] = -out.at({c, face});
      for (const int corner : corners_of_face(3, face))
        box.include(corner_of(mesh.cells[c].shape, corner));
    }
  // An end on the boundary may be the middle of a coil whose other terminal is an image.
  for (const std::vector<CellFace> &faces : ends)
    if (is_on_wall(across, faces))
      box.include(2 * face_middle(mesh.cells[faces[0].first].shape, faces[0].second).position - box.center());
  const bool needs_wall = is_on_wall(across, ends[0]) || is_on_wall(across, ends[1]);
  const auto is_open = [&](const CellFace &at)
  { return needs_wall && mesh.cells[at.first].faces[at.second] == FaceKind::flux_parallel; };
  const std::vector<int> cells = air_round(mesh, across, given, box, needs_wall, is_air);
  if (cells.empty())
    return false;

  Outflows flows = spread_out(mesh, across, cells, given, is_open);
  conserve(mesh, across, cells, is_open, flows);
  for (std::size_t i = 0; i < cells.size(); ++i)
    mesh.cells[cells[i]].returns.push_back({turn.coil, flows[i]});
  return true;
}
} // namespace eddyheat::meshing

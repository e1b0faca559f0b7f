#include <eddyheat/coils/terminals.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/case/centre_line.h>
#include <eddyheat/geometry/import/mesh_file.h>

#include <boost/pending/disjoint_sets.hpp>

#include <set>

namespace eddyheat::meshing
{
namespace
{
/// Groups the faces into vertex-connected components.
std::vector<std::vector<CellFace>> patches_of(const CoarseMesh &mesh, const std::vector<CellFace> &faces)
{
  boost::disjoint_sets_with_storage<> joined(mesh.vertices.size());
  const auto vertex = [&](const CellFace &at, int k)
  { return mesh.cells[at.first].vertices[corners_of_face(3, at.second)[k]]; };
  for (const CellFace &face : faces)
    for (int k = 1; k < 4; ++k)
      joined.union_set(vertex(face, 0), vertex(face, k));
  Numbering<std::size_t> number;
  std::vector<std::vector<CellFace>> patches;
  for (const CellFace &face : faces)
  {
    const std::size_t patch = number(joined.find_set(vertex(face, 0)));
    patches.resize(std::max(patches.size(), patch + 1));
    patches[patch].push_back(face);
  }
  return patches;
}

/// The flat part of a surface in whose plane the point lies, within `reach` of it. It may lie in a tube's bore.
std::vector<CellFace> flat_faces_at(const CoarseMesh &mesh, const std::vector<CellFace> &surface, const Vec3 &point,
                                    double reach)
{
  // Lying off the plane counts for so much more than lying beside the face.
  constexpr double handicap = 50;
  std::vector<std::pair<Vec3, Vec3>> middles;
  std::size_t best = 0;
  double least = unlimited;
  for (const auto &[c, face] : surface)
  {
    const Frame frame = face_middle(mesh.cells[c].shape, face);
    const auto &[middle, normal] = middles.emplace_back(frame.position, normalised(face_vector(frame, face)));
    const double width = std::sqrt(length(face_vector(frame, face)));
    const auto vertex = [&, c = c](int corner) { return mesh.vertices[mesh.cells[c].vertices[corner]]; };
    const Box bounds = box_round(corners_of_face(3, face), vertex); // which holds the far ends of a long face too
    const double distance = std::clamp(length(point - middle) - width, 0.0, bounds.distance(point)) +
                            handicap * std::abs(dot(point - middle, normal));
    if (distance < least)
      std::tie(least, best) = std::pair(distance, middles.size() - 1);
  }
  if (least > reach)
    return {};

  std::vector<CellFace> in_plane;
  for (std::size_t i = 0; i < surface.size(); ++i)
    if (dot(middles[i].second, middles[best].second) > 1 - 1e-6 &&
        std::abs(dot(middles[i].first - middles[best].first, middles[best].second)) < 1e-4 * reach)
      in_plane.push_back(surface[i]);
  for (const std::vector<CellFace> &patch : patches_of(mesh, in_plane))
    if (contains(patch, surface[best]))
      return patch;
  return {};
}
} // namespace

TerminalFaces terminal_faces(const Case &problem, const CoarseMesh &mesh, const FaceNeighbours &across,
                             const Coil &coil, const std::vector<int> &cells)
{
  const std::set<int> own(cells.begin(), cells.end());
  std::vector<CellFace> surface;
  Box box;
  for (const int c : cells)
    for (int face = 0; face < 6; ++face)
      if (own.count(across[c][face]) == 0 && !mesh.cells[c].marks[face].is_mirror)
      {
        surface.emplace_back(c, face);
        box.include(mesh.vertices[mesh.cells[c].vertices[0]]);
      }

  TerminalFaces ends;
  const CoarseCell &first = mesh.cells[cells[0]];
  const Shape &shape = problem.regions[first.region].shape;
  for (const int end : {0, 1})
    if (coil.terminals && coil.terminals->points.empty())
    {
      const GroupList &groups = coil.terminals->groups;
      const std::vector<int> patches = members_of(problem, mesh.groups, {groups.origin, {groups.names[end]}}, true);
      const auto is_in_group = [&](const CellFace &at)
      { return contains(patches, mesh.cells[at.first].marks[at.second].patch); };
      ends[end] = filtered(surface, is_in_group);
    }
    else if (coil.terminals)
      ends[end] = flat_faces_at(mesh, surface, coil.terminals->points[end], 0.05 * length(box.size()));
    else if (shape.is_swept())
    {
      const std::vector<CentreLineFrame> stations = centre_line(shape);
      const Vec3 point =
          (end == 0 ? stations.front() : stations.back()).position + Vec3{0, 0, first.copy * shape.pitch};
      ends[end] = flat_faces_at(mesh, surface, point, std::max(shape.sweep.width, shape.sweep.height) / 2);
    }
  return ends;
}

std::vector<std::vector<CellFace>> wall_contacts(const CoarseMesh &mesh, const std::vector<int> &cells,
                                                 const TerminalFaces &ends)
{
  std::set<CellFace> taken(ends[0].begin(), ends[0].end());
  taken.insert(ends[1].begin(), ends[1].end());
  std::vector<CellFace> faces;
  for (const int c : cells)
    for (int face = 0; face < 6; ++face)
      if (mesh.cells[c].faces[face] == FaceKind::flux_parallel && taken.count({c, face}) == 0)
        faces.emplace_back(c, face);
  return patches_of(mesh, faces);
}

bool wall_joins(const CoarseMesh &mesh, const TerminalFaces &ends)
{
  std::vector<int> all(mesh.cells.size());
  const auto has_both = [&](const auto &wall) { return contains(wall, ends[0][0]) && contains(wall, ends[1][0]); };
  return any_of(wall_contacts(mesh, boost::iota(all, 0), {}), has_both);
}
} // namespace eddyheat::meshing

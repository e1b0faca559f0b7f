#include <eddyheat/geometry/import/conformity.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/format.h>
#include <eddyheat/geometry/failures.h>
#include <eddyheat/mesh/box_tree.h>

namespace eddyheat::meshing
{
namespace
{
/// A gap below this share of a face's width is a contact.
constexpr double least_gap = 1e-4;

Box box_round_cell(const CoarseCell &cell)
{
  const Box box = box_round(cell.shape.nodes);
  return {box.lower - 0.02 * box.size(), box.upper + 0.02 * box.size()};
}

/// From the corners alone, in the sense of face_vector().
Vec3 rough_normal(const CoarseMesh &mesh, const CoarseCell &cell, int face)
{
  const int dim = cell.shape.dim;
  Frame frame{{}, {Vec3{}, Vec3{}, Vec3{0, 0, dim == 2 ? 1.0 : 0.0}}};
  for (const int corner : corners_of_face(dim, face))
    for (int d = 0; d < dim; ++d)
      frame.tangents[d] = frame.tangents[d] + ((corner >> d & 1) == 1 ? 1 : -1) * mesh.vertices[cell.vertices[corner]];
  return face_vector(frame, face);
}
} // namespace

void require_conforming(const GeometryFile &file, const CoarseMesh &mesh)
{
  const int dim = n_directions(mesh.dimension);
  const FaceNeighbours across = neighbours(mesh);
  const auto place_of = [&](int c, int face)
  { return rounded(face_middle(mesh.cells[c].shape, face).position) + " m"; };
  std::vector<CellFace> outer;
  for (int c = 0; c < static_cast<int>(mesh.cells.size()); ++c)
    for (int face = 0; face < 2 * dim; ++face)
    {
      if (across[c][face] == no_cell)
      {
        outer.emplace_back(c, face);
        continue;
      }
      const CoarseCell &cell = mesh.cells[c], &other = mesh.cells[across[c][face]];
      const int its_face = facing(cell, face, other);
      if (across[across[c][face]][its_face] != c ||
          dot(rough_normal(mesh, cell, face), rough_normal(mesh, other, its_face)) >= 0)
        throw bad_file(file, "has inverted cells, which overlap their neighbours at " + place_of(c, face),
                       "Mesh it again");
    }

  const BoxTree tree(mapped(mesh.cells, box_round_cell));
  for (const auto &[c, face] : outer)
  {
    const Frame frame = face_middle(mesh.cells[c].shape, face);
    const Vec3 outwards = face_vector(frame, face);
    const double step = least_gap * std::pow(length(outwards), 1.0 / (dim - 1));
    const Vec3 point = frame.position + step * normalised(outwards);
    for (const int other : tree.meeting({point, point}))
      if (other != c && mesh.cells[other].shape.find(point, step / 100))
        throw bad_file(file, "has volumes that touch or overlap without sharing their faces, at " + place_of(c, face),
                       "Mesh them together: with BooleanFragments or Coherence in Gmsh, or a Partition in Salome");
  }
}
} // namespace eddyheat::meshing

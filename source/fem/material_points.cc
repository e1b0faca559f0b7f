#include <eddyheat/fem/material_points.h>

#include <eddyheat/linalg/vector.h>
#include <eddyheat/mesh/cell_measures.h>

namespace eddyheat
{
MaterialPoints::MaterialPoints(const AdaptiveMesh &mesh, Quadrature1D rule, std::vector<int> voids)
    : cells_of(mesh), line_rule(std::move(rule)), points(grid(mesh.dim(), line_rule.points)),
      weights(product_weights(mesh.dim(), line_rule)), firsts(mesh.n_cells()), voids(std::move(voids))
{
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    if (mesh.cell(cell).region != air_region)
    {
      region_cells.push_back(cell);
      firsts[cell] = size();
      const std::vector<Frame> frames = mesh.shape(cell).frames(points);
      for (std::size_t q = 0; q < frames.size(); ++q)
      {
        places.push_back(to_space(mesh.dimension(), frames[q].position));
        volumes.push_back(weights[q] * frames[q].determinant() * mesh.depth(frames[q].position));
      }
    }
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
  {
    if (is_void(cell))
      add_skin_faces(cell);
    first_face.push_back(static_cast<int>(faces.size()));
  }
}

void MaterialPoints::add_skin_faces(int cell)
{
  const Cell &own = cells_of.cell(cell);
  const std::vector<double> face_weights = cells_of.dim() == 2 ? line_rule.weights : product_weights(2, line_rule);
  for (int face = 0; face < 2 * cells_of.dim(); ++face)
    if (own.faces[face] == FaceKind::inner && std::count(voids.begin(), voids.end(), own.neighbor_regions[face]) == 0)
    {
      faces.push_back({cell, face, size()});
      const std::vector<Frame> frames = cells_of.shape(cell).frames(unit_points(faces.back()));
      for (std::size_t q = 0; q < frames.size(); ++q)
      {
        places.push_back(to_space(cells_of.dimension(), frames[q].position));
        volumes.push_back(face_weights[q] * length(meshing::face_vector(frames[q], face)) *
                          cells_of.depth(frames[q].position));
      }
    }
}

Grid MaterialPoints::unit_points(const SkinFace &face) const
{
  return meshing::face_grid(cells_of.dim(), face.face, line_rule.points);
}

std::vector<double> MaterialPoints::integrals(const PointValues &values, std::size_t n_regions) const
{
  std::vector<double> sums(n_regions);
  for (const int cell : region_cells)
    for (std::size_t point = firsts[cell]; point < firsts[cell] + weights.size(); ++point)
      sums[cells_of.cell(cell).region] += values[point] * volumes[point];
  ranks::sum(sums);
  return sums;
}

std::vector<double> MaterialPoints::skin_integrals(const PointValues &values, std::size_t n_regions) const
{
  std::vector<double> sums(n_regions);
  for (const SkinFace &face : faces)
    for (std::size_t point = face.first; point < face.first + n_per_face(); ++point)
      sums[cells_of.cell(face.cell).region] += values[point] * volumes[point];
  if (has_voids())
    ranks::sum(sums);
  return sums;
}

std::vector<double> MaterialPoints::powers(const PointValues &loss_density, std::size_t n_regions) const
{
  std::vector<double> sums = integrals(loss_density, n_regions);
  add(sums, 1.0, skin_integrals(loss_density, n_regions));
  return sums;
}

double whole_power(const MaterialPoints &points, const PointValues &loss_density)
{
  double sum = 0;
  for (std::size_t point = 0; point < points.size(); ++point)
    sum += loss_density[point] * points.volume(point);
  return ranks::sum(sum);
}
} // namespace eddyheat

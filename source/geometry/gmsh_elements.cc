#include <eddyheat/geometry/gmsh_elements.h>

#include <eddyheat/geometry/gmsh_session.h>

#include <gmsh.h>

#include <algorithm>
#include <set>

namespace eddyheat::meshing
{
namespace
{
/// Bending may take an element's Jacobian down to this share of the straight one's.
constexpr double least_jacobian_share = 0.15;

/// A straight cell whose Jacobian varies by more than this has a flat corner.
constexpr double most_jacobian_spread = 200;

/// After so many steps of flattening an element is made straight.
constexpr int most_flattenings = 8;

std::vector<double> basis_at(int type, const std::vector<Vec3> &points)
{
  std::vector<double> coordinates, values;
  for (const Vec3 &point : points)
    coordinates.insert(coordinates.end(), point.begin(), point.end());
  int components = 0, orientations = 0;
  gmsh::model::mesh::getBasisFunctions(type, coordinates, "Lagrange", components, values, orientations);
  return values;
}

/// The reference element's corners, in the right-handed coordinates that the edges from one of them span.
std::vector<Vec3> seen_from(const Vec3 &origin, const std::vector<Vec3> &corners, int dim)
{
  const int n = static_cast<int>(corners.size());
  for (int i = 0; i < volume(cube(dim, n)); ++i)
  {
    Frame frame{origin, {Vec3{}, Vec3{}, Vec3{0, 0, 1}}};
    for (int d = 0; d < dim; ++d)
      frame.tangents[d] = corners[unflat(i, cube(dim, n))[d]] - origin;
    if (frame.determinant() <= 0)
      continue;
    const auto [u, v, w] = frame.gradients();
    std::vector<Vec3> local;
    for (const Vec3 &corner : corners)
      local.push_back({dot(u, corner - origin), dot(v, corner - origin), dot(w, corner - origin)});
    if (std::all_of(local.begin(), local.end(), [](const Vec3 &p) { return std::min({p[0], p[1], p[2]}) > -1e-9; }))
      return local;
  }
  throw MeshingFailure("a pyramid cannot be split into hexahedra");
}

CellShape mirror_image(const CellShape &shape)
{
  CellShape image = shape;
  for (auto row = image.nodes.begin(); row != image.nodes.end(); row += shape.degree + 1)
    std::reverse(row, row + shape.degree + 1);
  return image;
}
} // namespace

GmshElements::Type GmshElements::describe(int type)
{
  Type result;
  std::string name;
  int dim = 0, order = 0, n_nodes = 0;
  std::vector<double> coordinates;
  gmsh::model::mesh::getElementProperties(type, name, dim, order, n_nodes, coordinates, result.n_corners);
  std::vector<Vec3> nodes(n_nodes, Vec3{});
  for (int i = 0; i < n_nodes * dim; ++i)
    nodes[i / dim][i % dim] = coordinates[i];
  const std::string family = name.substr(0, name.find(' '));
  result.linear_basis =
      basis_at(gmsh::model::mesh::getElementType(family == "Quadrilateral" ? "Quadrangle" : family, 1), nodes);

  nodes.resize(result.n_corners);
  const Grid units = grid(dim, lobatto_points(CellShape::curved_degree));
  for (const Vec3 &origin : nodes)
  {
    const std::vector<Vec3> local = seen_from(origin, nodes, dim);
    Part part;
    std::array<Vec3, 8> corners{};
    for (int corner = 0; corner < 1 << dim; ++corner)
    {
      const Vec3 unused{1.0 - (corner & 1), 1.0 - (corner >> 1 & 1), 1.0 - (corner >> 2)};
      for (int i = 0; i < result.n_corners; ++i)
        if (dot(local[i], unused) < 1e-9)
        {
          part.centers[corner].push_back(i);
          corners[corner] = corners[corner] + nodes[i];
        }
      corners[corner] = 1.0 / static_cast<double>(part.centers[corner].size()) * corners[corner];
    }
    std::vector<Vec3> points;
    for (int i = 0; i < volume(size_of(units)); ++i)
      points.push_back(between_corners(dim, corners, point_of(units, i)));
    part.basis = basis_at(type, points);
    result.parts.push_back(part);
  }
  return result;
}

GmshElements::GmshElements(Dimension dimension, double length_unit) : dimension(dimension)
{
  std::vector<std::size_t> tags;
  std::vector<double> coordinates, parameters;
  gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
  std::vector<Vec3> positions(tags.empty() ? 0 : *std::max_element(tags.begin(), tags.end()) + 1, Vec3{});
  for (std::size_t i = 0; i < tags.size(); ++i)
    for (int d = 0; d < n_directions(dimension); ++d)
      positions[tags[i]][d] = length_unit * coordinates[3 * i + d];
  straight = positions;
  bend.assign(positions.size(), Vec3{});

  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, n_directions(dimension));
  for (const auto &entity : entities)
    read_entity(entity.second);

  for (const Element &element : elements)
  {
    const Type &type = types.at(element.type);
    const Vec3 &origin = positions[element.nodes[0]];
    for (std::size_t i = type.n_corners; i < element.nodes.size(); ++i)
    {
      Vec3 way{};
      for (int corner = 1; corner < type.n_corners; ++corner)
        way = way + type.linear_basis[i * type.n_corners + corner] * (positions[element.nodes[corner]] - origin);
      const std::size_t node = element.nodes[i];
      straight[node] = origin + way;
      // Gmsh spaces the nodes of a straight edge only to the tolerance of an iteration.
      const Vec3 offset = positions[node] - straight[node];
      bend[node] = length(offset) > 1e-7 * length(way) ? offset : Vec3{};
    }
  }
}

void GmshElements::read_entity(int entity)
{
  std::vector<int> kinds;
  std::vector<std::vector<std::size_t>> tags, nodes;
  gmsh::model::mesh::getElements(kinds, tags, nodes, n_directions(dimension), entity);
  if (kinds.empty())
    throw MeshingFailure("a part of the geometry got no elements");
  const std::size_t first = elements.size();
  double orientation = 0;
  for (std::size_t k = 0; k < kinds.size(); ++k)
  {
    if (types.count(kinds[k]) == 0)
      types[kinds[k]] = describe(kinds[k]);
    const auto n_nodes = static_cast<long>(nodes[k].size() / tags[k].size());
    for (auto start = nodes[k].begin(); start != nodes[k].end(); start += n_nodes)
    {
      elements.push_back({kinds[k], entity, false, {start, start + n_nodes}});
      orientation += volume_of(Dimension::planar, shape_of(elements.back(), types[kinds[k]].parts[0], false));
    }
  }
  for (std::size_t i = first; i < elements.size(); ++i)
    elements[i].mirrored = orientation < 0;
}

bool GmshElements::is_curved(const Element &element) const
{
  return std::any_of(element.nodes.begin(), element.nodes.end(),
                     [&](std::size_t node) { return bend[node] != Vec3{}; });
}

CellShape GmshElements::shape_of(const Element &element, const Part &part, bool bent) const
{
  const int dim = n_directions(dimension);
  std::array<Vec3, 8> corners{};
  for (int corner = 0; corner < 1 << dim; ++corner)
    for (const int i : part.centers[corner])
      corners[corner] =
          corners[corner] + 1.0 / static_cast<double>(part.centers[corner].size()) * straight[element.nodes[i]];
  CellShape shape{dim, 1, {corners.begin(), corners.begin() + (1 << dim)}};
  if (bent)
  {
    shape = {dim, CellShape::curved_degree, shape.positions(grid(dim, lobatto_points(CellShape::curved_degree)))};
    const double *weight = part.basis.data();
    for (Vec3 &point : shape.nodes)
      for (const std::size_t node : element.nodes)
        point = point + *weight++ * bend[node];
  }
  return element.mirrored ? mirror_image(shape) : shape;
}

bool GmshElements::is_near_folding(const Element &element) const
{
  const std::vector<Part> &parts = types.at(element.type).parts;
  return is_curved(element) &&
         std::any_of(parts.begin(), parts.end(),
                     [&](const Part &part) {
                       return jacobian_share(shape_of(element, part, true), shape_of(element, part, false)) <
                              least_jacobian_share;
                     });
}

std::vector<Box> GmshElements::unfold()
{
  for (const Element &element : elements)
    for (const Part &part : types.at(element.type).parts)
    {
      const std::vector<double> values = jacobians(shape_of(element, part, false));
      const auto [least, most] = std::minmax_element(values.begin(), values.end());
      if (*least <= 0 || *most > most_jacobian_spread * *least)
        throw MeshingFailure("an element is flat or inverted");
    }

  std::vector<int> flattenings(elements.size());
  std::vector<bool> moved(bend.size(), true);
  while (std::count(moved.begin(), moved.end(), true) > 0)
  {
    std::map<std::size_t, double> factors;
    for (std::size_t e = 0; e < elements.size(); ++e)
    {
      const std::vector<std::size_t> &nodes = elements[e].nodes;
      if (std::none_of(nodes.begin(), nodes.end(), [&](std::size_t node) { return moved[node]; }) ||
          !is_near_folding(elements[e]))
        continue;
      const double factor = ++flattenings[e] < most_flattenings ? 0.7 : 0;
      for (const std::size_t node : nodes)
        factors.emplace(node, factor).first->second *= factor > 0 ? 1 : 0;
    }
    moved.assign(bend.size(), false);
    for (const auto &[node, factor] : factors)
    {
      bend[node] = factor * bend[node];
      moved[node] = true;
    }
  }

  std::vector<Box> flattened;
  for (std::size_t e = 0; e < elements.size(); ++e)
    if (flattenings[e] > 0)
    {
      flattened.emplace_back();
      for (const std::size_t node : elements[e].nodes)
        flattened.back().include(straight[node]);
    }
  return flattened;
}

CoarseMesh GmshElements::split() const
{
  CoarseMesh mesh;
  mesh.dimension = dimension;
  Numbering<std::set<std::size_t>> number;
  for (const Element &element : elements)
    for (const Part &part : types.at(element.type).parts)
    {
      CoarseCell cell;
      cell.region = element.entity;
      cell.shape = shape_of(element, part, is_curved(element));
      for (int corner = 0; corner < 1 << cell.shape.dim; ++corner)
      {
        std::set<std::size_t> key;
        for (const int i : part.centers[corner])
          key.insert(element.nodes[i]);
        cell.vertices[element.mirrored ? corner ^ 1 : corner] = number(key);
      }
      add_cell(mesh, cell);
    }
  return mesh;
}
} // namespace eddyheat::meshing

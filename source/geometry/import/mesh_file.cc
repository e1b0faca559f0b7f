#include <eddyheat/geometry/import/mesh_file.h>

#include <eddyheat/base/format.h>
#include <eddyheat/geometry/failures.h>
#include <eddyheat/geometry/import/mesh_content.h>
#include <eddyheat/geometry/mirrors.h>
#include <eddyheat/input/syntax/encoding.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/typography.h>

#include <regex>
#include <set>

namespace eddyheat::meshing
{
namespace
{
using nlohmann::json;

void check_dimension(const Case &problem, const json &blocks)
{
  const GeometryFile &file = *problem.mesh.file;
  const int dim = n_directions(problem.dimension);
  if (dim == 2 && !blocks[3].empty())
    throw bad_file(file, "is a 3D mesh, but the case is 2D", "Set Dimension = 3D, or mesh the section");
  if (dim == 3 && blocks[3].empty() && !blocks[2].empty())
    throw bad_file(file, "is a 2D mesh or a mesh of surfaces, but the case is 3D",
                   "Set Dimension = planar or axisymmetric, or mesh the volumes and put them into physical groups");
  if (blocks[dim].empty())
    throw bad_file(file, "has no cells",
                   "Mesh it before you save it, and put all parts and the air into physical groups");
  for (const json &block : blocks[dim])
    if (const std::string name = block["name"];
        block["order"] > 4 || !std::regex_search(name, std::regex("^(Tri|Quad|Tet|Hex|Prism)")))
      throw bad_file(file, "has unsupported cells of the type " + input::quote(name),
                     "Use triangles, quadrilaterals, tetrahedra, hexahedra or prisms of order 1 to 4, but no pyramids");
}

/// Gives the nodes dense numbers in the order of their use, and the elements of one dimension their zones.
class Collector
{
public:
  Collector(const GeometryFile &file, const json &content) : file(file), content(content), unit(content["unit"])
  {
    for (const json &tag : content["tags"])
      places.emplace(tag, places.size());
  }

  /// An element that is in several groups may be listed once for each.
  std::vector<ElementList::Element> collect(int dim, bool are_faces, MeshFile &result)
  {
    std::map<std::vector<std::size_t>, std::size_t> known;
    std::vector<ElementList::Element> elements;
    std::vector<std::set<int>> groups;
    for (const json &block : content["blocks"][dim])
    {
      const std::vector<std::size_t> tags = block["nodes"];
      const long size = block["size"], n_corners = block["corners"];
      for (auto start = tags.begin(); start != tags.end(); start += size)
      {
        std::vector<std::size_t> nodes(start, start + size);
        for (std::size_t &node : nodes)
          node = number(node, result.cells.positions);
        std::vector<std::size_t> corners(nodes.begin(), nodes.begin() + n_corners);
        boost::sort(corners);
        const auto [at, is_new] = known.emplace(corners, elements.size());
        if (is_new)
        {
          elements.push_back({block["type"], 0, are_faces ? corners : nodes});
          groups.emplace_back();
        }
        for (const int group : block["groups"])
          groups[at->second].insert(std::abs(group));
      }
    }

    Numbering<std::set<int>> zone_of;
    std::map<int, MeshGroup> all;
    for (std::size_t e = 0; e < elements.size(); ++e)
    {
      elements[e].zone = zone_of(groups[e]);
      for (const int group : groups[e])
      {
        ++all[group].elements;
        if (std::vector<int> &zones = all[group].patches; !contains(zones, elements[e].zone))
          zones.push_back(elements[e].zone);
      }
    }
    for (const auto &[group, found] : all)
    {
      const std::string name =
          input::plain_text(input::to_utf8(content["names"][dim].value(std::to_string(group), "")), file.origin);
      result.groups.push_back({are_faces, group, input::normalise_spaces(name), found.elements, 0, found.patches});
    }
    return elements;
  }

private:
  std::size_t number(std::size_t tag, std::vector<Vec3> &positions)
  {
    const std::size_t node = numbers(tag);
    if (node < positions.size())
      return node;
    const auto place = places.find(tag);
    Vec3 &position = positions.emplace_back();
    for (std::size_t d = 0; d < 3; ++d)
      position[d] = place != places.end() ? unit * content["coordinates"][3 * place->second + d].get<double>() : NAN;
    if (!std::isfinite(length(position)))
      throw bad_file(file, "has no proper coordinates for the node " + std::to_string(tag), "Export it again");
    return node;
  }

  const GeometryFile &file;
  const json &content;
  double unit;
  std::map<std::size_t, std::size_t> places;
  Numbering<std::size_t> numbers;
};

/// A section may be drawn in the xy plane, and an axisymmetric one in the xz plane too.
void lay_flat(const Case &problem, std::vector<Vec3> &positions)
{
  const Box box = box_round(positions);
  const double tolerance = 1e-7 * length(box.size());
  const bool has_axis = problem.dimension == Dimension::axisymmetric;
  const int second = box.size()[2] <= tolerance ? 1 : 2;
  if (second == 2 && (!has_axis || box.size()[1] > tolerance))
    throw bad_file(*problem.mesh.file, "is not flat, but the case is 2D", "Draw the section in the xy plane");
  if (has_axis && box.lower[0] < -tolerance)
    throw bad_file(*problem.mesh.file, "reaches to a negative radius, r = " + rounded(box.lower[0]) + " m",
                   "Mesh only the side r >= 0 of the axis, with r as the first coordinate");
  for (Vec3 &position : positions)
    position = {has_axis && position[0] <= tolerance ? 0 : position[0], position[second], 0};
}

/// Files round their coordinates, and a face must lie in a mirror plane exactly.
void snap_to_mirrors(const Case &problem, std::vector<Vec3> &positions)
{
  const double tolerance = 1e-7 * length(box_round(positions).size());
  for (const MirrorPlane &plane : mirror_planes(problem.symmetry, problem.dimension))
    for (Vec3 &position : positions)
    {
      const double distance = dot(position, plane.inwards);
      if (distance < -tolerance)
        throw bad_file(*problem.mesh.file, "reaches beyond a plane of the Symmetry, to " + rounded(position) + " m",
                       "Mesh only the positive side of each plane, or the wedge from the x axis to half a sector");
      if (distance < tolerance)
        position = position - distance * plane.inwards;
    }
}

std::string listed(const std::vector<MeshGroup> &groups, bool of_faces)
{
  constexpr int most = 60;
  std::string text;
  int count = 0;
  for (const MeshGroup &group : groups)
    if (group.is_of_faces == of_faces && ++count <= most)
      text += (text.empty() ? "" : ", ") + std::to_string(group.number) +
              (group.name.empty() ? "" : " " + input::quote(group.name));
  return count > most ? text + ", and " + std::to_string(count - most) + " more" : text;
}
} // namespace

MeshFile read_mesh_file(const Case &problem)
{
  const json content = mesh_content(problem);
  check_dimension(problem, content["blocks"]);
  const int dim = n_directions(problem.dimension);
  MeshFile result;
  Collector collector(*problem.mesh.file, content);
  result.cells.elements = collector.collect(dim, false, result);
  if (dim == 2)
    lay_flat(problem, result.cells.positions);
  snap_to_mirrors(problem, result.cells.positions);
  for (const ElementList::Element &face : collector.collect(dim - 1, true, result))
    result.faces[face.nodes] = face.zone;
  return result;
}

std::vector<int> members_of(const Case &problem, const std::vector<MeshGroup> &known, const GroupList &list,
                            bool of_faces)
{
  std::vector<int> members;
  for (const std::string &name : list.names)
  {
    const auto has_name = [&](const MeshGroup &group) { return group.is_of_faces == of_faces && group.name == name; };
    const bool is_name = any_of(known, has_name);
    const std::size_t before = members.size();
    for (const MeshGroup &group : known)
      if (is_name ? has_name(group) : group.is_of_faces == of_faces && std::to_string(group.number) == name)
        boost::push_back(members, group.patches);
    if (members.size() > before)
      continue;
    const std::string kind = of_faces ? "faces" : "cells", all = listed(known, of_faces);
    throw InputError(list.origin,
                     "unknown group " + input::quote(name) + ": the file " + problem.mesh.file->path.string() +
                         " has no such group of " + kind,
                     all.empty() ? "It has none: add a physical group" : "Its groups of " + kind + " are " + all);
  }
  return members;
}
} // namespace eddyheat::meshing

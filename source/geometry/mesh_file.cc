#include <eddyheat/geometry/mesh_file.h>

#include <eddyheat/base/format.h>
#include <eddyheat/geometry/gmsh_session.h>
#include <eddyheat/geometry/mirrors.h>
#include <eddyheat/geometry/trial_reader.h>
#include <eddyheat/input/text_file.h>
#include <eddyheat/input/words.h>

#include <gmsh.h>

#include <fstream>
#include <regex>
#include <set>

namespace eddyheat::meshing
{
namespace
{
using nlohmann::json;

constexpr double seconds_for_script = 300;

/// The file without a byte-order mark. Gmsh would run a file that is no mesh as a script, and loops on some short ones.
std::string checked_text(const GeometryFile &file, const std::string &ending)
{
  std::string text = input::read_file(file.path, file.origin);
  if (text.rfind("\xEF\xBB\xBF", 0) == 0)
    text.erase(0, 3);
  const std::string head = text.substr(0, 200),
                    tail = text.substr(text.size() - std::min<std::size_t>(text.size(), 200));
  const bool is_msh = ending == ".msh";
  if (!std::regex_search(head, std::regex(is_msh ? R"(^\$(MeshFormat|Comments))" : R"(^\s*-1\s)")))
    throw bad_file(file, "is not in the format that its name says",
                   is_msh ? "Save it with Gmsh, in version 2.2 or 4.1" : "Export it again as UNV");
  if (!std::regex_search(tail, std::regex(is_msh ? R"(\n\$End\w+\s*$)" : R"(\n *-1\s*$)")) ||
      (is_msh && text.find("$EndElements") == std::string::npos))
    throw bad_file(file, "is truncated", "Copy or export it again");
  return text;
}

/// The elements of Gmsh's model in blocks of one type and one list of groups, which `groups_of` gives for an entity.
json blocks_of(int dim, const std::function<std::vector<int>(int)> &groups_of)
{
  json blocks = json::array();
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, dim);
  for (const auto &entity : entities)
  {
    std::vector<int> types;
    std::vector<std::vector<std::size_t>> numbers, nodes;
    gmsh::model::mesh::getElements(types, numbers, nodes, dim, entity.second);
    for (std::size_t k = 0; k < types.size(); ++k)
    {
      std::string name;
      int own_dim = 0, order = 0, n_nodes = 0, n_corners = 0;
      std::vector<double> coordinates;
      gmsh::model::mesh::getElementProperties(types[k], name, own_dim, order, n_nodes, coordinates, n_corners);
      blocks.push_back({{"groups", groups_of(entity.second)},
                        {"type", types[k]},
                        {"name", name},
                        {"order", order},
                        {"size", n_nodes},
                        {"corners", n_corners},
                        {"nodes", nodes[k]}});
    }
  }
  return blocks;
}

/// The nodes, and for the dimensions 1 to 3 the blocks and the groups' names.
json content_of_model()
{
  std::vector<std::size_t> tags;
  std::vector<double> coordinates, parameters;
  gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
  json content{{"tags", tags}, {"coordinates", coordinates}};
  for (int dim = 1; dim <= 3; ++dim)
  {
    gmsh::vectorpair groups;
    gmsh::model::getPhysicalGroups(groups, dim);
    json &names = content["names"][dim] = json::object();
    for (const auto &group : groups)
    {
      std::string name;
      gmsh::model::getPhysicalName(dim, group.second, name);
      names[std::to_string(group.second)] = input::tidy(name);
    }
    content["blocks"][dim] = blocks_of(dim,
                                       [&](int entity)
                                       {
                                         std::vector<int> numbers{entity};
                                         if (!groups.empty())
                                           gmsh::model::getPhysicalGroupsForEntity(dim, entity, numbers);
                                         return numbers;
                                       });
  }
  return content;
}

/// A copy is read, since Gmsh would run a script NAME.opt that lies beside the file.
json content_of_mesh(const std::string &text, const std::filesystem::path &copy)
{
  std::ofstream(copy, std::ios::binary) << text;
  gmsh::open(copy.string());
  json content = content_of_model();
  if (!std::regex_search(text.substr(0, 40), std::regex(R"(^\$MeshFormat\s+2)")))
    return content;

  // In version 2 each element has its own group. Other programs write one entity for all, which Gmsh would put into
  // all.
  gmsh::option::setNumber("Mesh.SwitchElementTags", 1);
  gmsh::clear();
  gmsh::open(copy.string());
  for (int dim = 1; dim <= 3; ++dim)
    if (!content["names"][dim].empty())
      content["blocks"][dim] =
          blocks_of(dim, [](int group) { return group == 0 ? std::vector<int>() : std::vector{group}; });
  return content;
}

/// Gmsh drops the last statement of a script whose last line has no end. So it gets a copy that has one, among links to
/// the script's neighbours.
std::filesystem::path whole_script(const GeometryFile &file, const std::filesystem::path &scratch)
{
  std::filesystem::path script = std::filesystem::absolute(file.path);
  const std::string text = input::read_file(script, file.origin);
  if (text.back() == '\n')
    return script;
  const std::filesystem::path folder = scratch / "script";
  std::filesystem::create_directory(folder);
  for (const std::filesystem::path &neighbour : std::filesystem::directory_iterator(script.parent_path()))
    if (neighbour.filename() != script.filename())
      std::filesystem::create_symlink(neighbour, folder / neighbour.filename());
  std::ofstream(folder / script.filename(), std::ios::binary) << text << '\n';
  return folder / script.filename();
}

json content_of_script(const Case &problem, const std::filesystem::path &scratch)
{
  gmsh::option::setNumber("Mesh.OptimizeThreshold", sliver_threshold);
  if (problem.mesh.cell_size)
    gmsh::option::setNumber("Mesh.MeshSizeMax", 2 * *problem.mesh.cell_size / problem.mesh.file->length_unit);
  gmsh::open(whole_script(*problem.mesh.file, scratch).string());
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, gmsh::model::getDimension());
  if (types.empty())
    gmsh::model::mesh::generate(std::max(1, gmsh::model::getDimension()));

  // Straight elements are bent onto the script's surfaces. Gmsh has no cubic prisms.
  constexpr int hexahedron = 5, prism = 6;
  gmsh::model::mesh::getElementTypes(types, gmsh::model::getDimension());
  if (const int last = types.empty() ? 0 : *std::max_element(types.begin(), types.end()); last <= prism)
    gmsh::model::mesh::setOrder(last <= hexahedron ? 3 : 2);
  return content_of_model();
}

json content_of(const Case &problem)
{
  const GeometryFile &file = *problem.mesh.file;
  const std::string ending = input::lower_case(file.path.extension().string());
  if (ending == ".geo")
    return read_apart(file, seconds_for_script,
                      [&](const auto &scratch) { return content_of_script(problem, scratch); });
  const std::string text = checked_text(file, ending);
  return read_apart(file, seconds_to_read(file),
                    [&](const std::filesystem::path &scratch)
                    { return content_of_mesh(text, scratch / ("mesh" + ending)); });
}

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
                     "Use triangles, quadrilaterals, tetrahedra, hexahedra or prisms, but no pyramids");
}

/// Gives the nodes dense numbers in the order of their use, and the elements of one dimension their zones.
class Collector
{
public:
  Collector(const GeometryFile &file, const json &content) : file(file), content(content)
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
        std::sort(corners.begin(), corners.end());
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
        if (std::vector<int> &zones = all[group].patches; std::count(zones.begin(), zones.end(), elements[e].zone) == 0)
          zones.push_back(elements[e].zone);
      }
    }
    for (const auto &[group, found] : all)
      result.groups.push_back(
          {are_faces, group, content["names"][dim].value(std::to_string(group), ""), found.elements, 0, found.patches});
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
      position[d] =
          place != places.end() ? file.length_unit * content["coordinates"][3 * place->second + d].get<double>() : NAN;
    if (!std::isfinite(length(position)))
      throw bad_file(file, "has no proper coordinates for the node " + std::to_string(tag), "Export it again");
    return node;
  }

  const GeometryFile &file;
  const json &content;
  std::map<std::size_t, std::size_t> places;
  Numbering<std::size_t> numbers;
};

/// A section may be drawn in the xy plane, and an axisymmetric one in the xz plane too.
void lay_flat(const Case &problem, std::vector<Vec3> &positions)
{
  Box box;
  for (const Vec3 &position : positions)
    box.include(position);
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
  Box box;
  for (const Vec3 &position : positions)
    box.include(position);
  for (const MirrorPlane &plane : mirror_planes(problem.symmetry, problem.dimension))
    for (Vec3 &position : positions)
    {
      const double distance = dot(position, plane.inwards), tolerance = 1e-7 * length(box.size());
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
  const json content = content_of(problem);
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
    const bool is_name = std::any_of(known.begin(), known.end(), has_name);
    const std::size_t before = members.size();
    for (const MeshGroup &group : known)
      if (is_name ? has_name(group) : group.is_of_faces == of_faces && std::to_string(group.number) == name)
        members.insert(members.end(), group.patches.begin(), group.patches.end());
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

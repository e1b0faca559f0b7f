#include <eddyheat/geometry/import/mesh_content.h>

#include <eddyheat/geometry/import/gmsh_script.h>
#include <eddyheat/geometry/import/gmsh_session.h>
#include <eddyheat/geometry/import/isolated_reader.h>
#include <eddyheat/geometry/import/sandbox.h>
#include <eddyheat/geometry/import/universal_file.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/text_file.h>

#include <gmsh.h>

#include <regex>

namespace eddyheat::meshing
{
namespace
{
using nlohmann::json;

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

/// A copy is read, since Gmsh would run a script NAME.opt that lies beside the file.
json msh_content(const std::string &text)
{
  const std::string copy = "/proc/self/fd/" + std::to_string(memory_file(text));
  gmsh::open(copy);
  json content = model_content();
  if (!std::regex_search(text.substr(0, 40), std::regex(R"(^\$MeshFormat\s+2)")))
    return content;

  // In version 2 each element has its own group. Other programs write one entity for all, which Gmsh would put into
  // every group.
  gmsh::option::setNumber("Mesh.SwitchElementTags", 1);
  GmshSession::clear();
  gmsh::open(copy);
  for (int dim = 1; dim <= 3; ++dim)
    if (!content["names"][dim].empty())
      content["blocks"][dim] =
          blocks_of(dim, [](int group) { return group == 0 ? std::vector<int>() : std::vector{group}; });
  return content;
}
} // namespace

json mesh_content(const Case &problem)
{
  const GeometryFile &file = *problem.mesh.file;
  const std::string ending = input::lower_case(file.path.extension().string());
  if (ending == ".geo")
    return script_content(problem);
  const std::string text = checked_text(file, ending);
  if (ending == ".unv")
    return universal_content(file, text);
  json content = read_isolated(file, seconds_to_read(file), [&] { return msh_content(text); });
  content["unit"] = file.length_unit;
  return content;
}

using nlohmann::json;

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

json model_content()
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
      names[std::to_string(group.second)] = name;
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
} // namespace eddyheat::meshing

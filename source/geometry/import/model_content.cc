#include <eddyheat/geometry/import/model_content.h>

#include <gmsh.h>

namespace eddyheat::meshing
{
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

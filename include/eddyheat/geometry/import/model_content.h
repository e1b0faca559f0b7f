#pragma once

#include <nlohmann/json.hpp>

#include <functional>
#include <vector>

namespace eddyheat::meshing
{
/// The mesh of Gmsh's current model as mesh_content() describes it, without the `unit`.
nlohmann::json model_content();

/// Its `blocks` of one dimension, with the groups that `groups_of` gives for an entity.
nlohmann::json blocks_of(int dim, const std::function<std::vector<int>(int)> &groups_of);
} // namespace eddyheat::meshing

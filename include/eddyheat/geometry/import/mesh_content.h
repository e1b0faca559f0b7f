#pragma once

#include <eddyheat/case/case.h>

#include <nlohmann/json.hpp>

#include <functional>
#include <vector>

namespace eddyheat::meshing
{
/// What the case's mesh file holds, whatever its format: the nodes' `tags` and `coordinates`, the `unit` of those in m,
/// and for each dimension from 1 to 3 the groups' `names` by number and the `blocks` of elements. A block has one list
/// of `groups`, and one `type` of Gmsh's with its `name`, `order`, `size` and `corners`; its `nodes` follow each other.
///
/// Throws InputError if the file cannot be read. Collective.
nlohmann::json mesh_content(const Case &problem);

/// The mesh of Gmsh's current model as mesh_content() describes it, without the `unit`.
nlohmann::json model_content();

/// Its `blocks` of one dimension, with the groups that `groups_of` gives for an entity.
nlohmann::json blocks_of(int dim, const std::function<std::vector<int>(int)> &groups_of);
} // namespace eddyheat::meshing

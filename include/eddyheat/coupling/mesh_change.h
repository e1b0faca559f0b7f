#pragma once

#include <eddyheat/coupling/model.h>
#include <eddyheat/geometry/tiles.h>

namespace eddyheat
{
/// What is to become of a model's cells, and of its boundary elements' tiles if it has any. All is collective.
struct MeshChange
{
  /// Takes a mark for each of the indicators(), and drops those that no cell can follow.
  MeshChange(const Model &model, std::vector<Mark> marks);

  /// Refines all that bears on a result.
  static MeshChange uniform(const Model &model);

  std::vector<Mark> cells;
  std::vector<Tile> tiles;
  bool refines = false;
  bool thins_out = false;    ///< by enough to be worth a new model
  bool is_too_large = false; ///< for Mesh/Maximum unknowns
};
} // namespace eddyheat

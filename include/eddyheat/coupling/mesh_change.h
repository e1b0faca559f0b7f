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

  /// Takes the indicators(), and the rest as mark() does. Cells and tiles cannot make up for each other and differ in
  /// their cost, so each kind is refined if it has the larger share, or by itself takes up most of the targets.
  static MeshChange adaptive(const Model &model, const std::vector<double> &shares, double refined_share,
                             double coarsened_sum);

  /// Refines all that bears on a result.
  static MeshChange uniform(const Model &model);

  std::vector<Mark> cells;
  std::vector<Tile> tiles;
  bool refines = false;
  bool thins_out = false;    ///< by enough to be worth a new model
  bool is_too_large = false; ///< for Mesh/Maximum unknowns
};
} // namespace eddyheat

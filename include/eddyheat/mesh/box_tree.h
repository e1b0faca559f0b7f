#pragma once

#include <eddyheat/mesh/box.h>

#include <memory>

namespace eddyheat::meshing
{
/// A spatial index of boxes, for intersection queries.
class BoxTree
{
public:
  explicit BoxTree(const std::vector<Box> &boxes);
  ~BoxTree();

  /// Their indices.
  std::vector<int> meeting(const Box &box) const;

private:
  struct Index;
  std::unique_ptr<Index> index;
};
} // namespace eddyheat::meshing

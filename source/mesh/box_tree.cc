#include <eddyheat/mesh/box_tree.h>

#include <eddyheat/base/algorithms.h>

#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace eddyheat::meshing
{
namespace
{
using TreeBox = boost::geometry::model::box<boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>>;
using Leaf = std::pair<TreeBox, int>;

TreeBox tree_box(const Box &box)
{
  return {{box.lower[0], box.lower[1], box.lower[2]}, {box.upper[0], box.upper[1], box.upper[2]}};
}
} // namespace

struct BoxTree::Index : boost::geometry::index::rtree<Leaf, boost::geometry::index::linear<16>>
{
  using rtree::rtree;
};

BoxTree::BoxTree(const std::vector<Box> &boxes)
{
  std::vector<Leaf> leaves;
  leaves.reserve(boxes.size());
  for (const Box &box : boxes)
    leaves.emplace_back(tree_box(box), leaves.size());
  index = std::make_unique<Index>(leaves);
}

BoxTree::~BoxTree() = default;

std::vector<int> BoxTree::meeting(const Box &box) const
{
  std::vector<Leaf> leaves;
  index->query(boost::geometry::index::intersects(tree_box(box)), std::back_inserter(leaves));
  return mapped(leaves, &Leaf::second);
}
} // namespace eddyheat::meshing

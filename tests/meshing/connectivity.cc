#include "unit_meshes.h"

#include <eddyheat/geometry/coarse_cells.h>

#include <gtest/gtest.h>

#include <numeric>

namespace eddyheat
{
namespace
{
using namespace unit_meshes;

TEST(Connectivity, ACavityIsAHollowUntilItsWallIsOpened)
{
  // Cell 13 is the middle one of 3 x 3 x 3, and cell 4 lies under it.
  const meshing::FaceNeighbours across = meshing::neighbours(boxes(Dimension::three_d, 3, Sides::straight));
  std::vector<int> wall(27);
  std::iota(wall.begin(), wall.end(), 0);
  wall.erase(wall.begin() + 13);
  std::vector<int> full = wall;
  full.push_back(13);
  EXPECT_EQ(meshing::with_cavities(wall, across), full);

  wall.erase(wall.begin() + 4);
  EXPECT_EQ(meshing::with_cavities(wall, across), wall);
}

TEST(Connectivity, OnlyCellsThatAreJoinedByFacesKeepACommonVertex)
{
  const auto vertices_of = [](const std::vector<int> &cells)
  {
    CoarseMesh mesh = boxes(Dimension::three_d, 2, Sides::curved);
    for (const int c : cells)
      mesh.cells[c].region = 1;
    meshing::keep_cells(mesh, [](const CoarseCell &cell) { return cell.region == 1; });
    meshing::split_nonmanifold_vertices(mesh);
    return mesh.vertices.size();
  };
  EXPECT_EQ(vertices_of({0, 7}), 16) << "at a corner";
  EXPECT_EQ(vertices_of({0, 3}), 16) << "along an edge";
  EXPECT_EQ(vertices_of({0, 1}), 12) << "at a face";
  EXPECT_EQ(vertices_of({0, 1, 3}), 16) << "round an edge, by a third cell";
}
} // namespace
} // namespace eddyheat

#include <eddyheat/field/bem/surface_mesh.h>
#include <eddyheat/meshing/start_mesh.h>

#include "benchmarks.h"

#include <gtest/gtest.h>

#include <random>

namespace eddyheat
{
namespace
{
using namespace benchmarks;

const Entries ring =
    with(sphere().entries, {"Dimension=3D", "Air/Model=boundary elements", "Region part/Skin=impedance",
                            "Region part/Shape=cylinder", "Region part/Radius=6, 10", "Region part/Z=0, 4"});

TEST(SurfaceTopology, FindTwoLoopsForEachHandleAndOneBetweenTerminals)
{
  const auto n_loops = [](const Entries &entries)
  {
    const Case problem = case_of(with(ring, entries));
    return SurfaceTopology(problem, start_mesh(problem)).n_loops;
  };
  EXPECT_EQ(n_loops({"Region part/Radius=10"}), 0);
  EXPECT_EQ(n_loops({}), 2);
  EXPECT_EQ(n_loops({"Region part/Wall=1"}), 2);
  EXPECT_EQ(n_loops({"Region part/Copies=3", "Region part/Pitch=5"}), 6);
  EXPECT_EQ(n_loops({"Region part/Shape=tube", "Region part/Radius=", "Region part/Z=", "Region part/Section=2",
                     "Region part/Points=0, 0, 0; 5, 0, 0; 5, 0, 9", "Coil rod/Regions=part", "Coil rod/Type=solid"}),
            1);
}

/// A current has no divergence if and only if its integral against every gradient vanishes.
TEST(StreamSpace, NoCurrentLeaksBetweenTilesHoweverTheyAreHalvedAndJoined)
{
  const Case problem = case_of(ring);
  const AdaptiveMesh cells(start_mesh(problem));
  const SurfaceSetting setting(problem, cells);
  std::vector<BoundaryElement> elements(setting.topology.faces.size());
  for (std::size_t face = 0; face < elements.size(); ++face)
    elements[face].face = static_cast<int>(face);
  std::mt19937 random(7);
  for (int round = 0; round < 6; ++round)
  {
    std::vector<Mark> marks(2 * elements.size());
    for (Mark &mark : marks)
      mark = random() % 5 == 0 ? Mark::refine : Mark::coarsen;
    elements = adapted(elements, marks);
  }
  const SurfaceMesh mesh(setting, elements);
  ASSERT_GT(elements.size(), 2 * setting.topology.faces.size());
  for (const StreamSpace &space : mesh.spaces)
  {
    ComplexVector unknowns(space.size());
    for (Complex &unknown : unknowns)
      unknown = std::normal_distribution<double>()(random);
    const ComplexVector x = space.expanded(unknowns);
    double sum = 0, magnitudes = 0;
    std::vector<bem::Node> nodes;
    bem::Window().write_nodes(8, nodes);
    for (int element = 0; element < mesh.n_elements(); ++element)
      for (const auto &[u, v, weight] : nodes)
      {
        const bem::Patch::Point at = mesh.patches[element].patch.at(u, v);
        const Vec3 gradient = Vec3{at.position[1], at.position[0], at.position[2]} + Vec3{0.01, 0.02, 0.03};
        const Complex *factor = &x[element * mesh.n_basis()];
        for (const Vec3 &current : setting.integrals.basis.currents(mesh.patches[element].patch, u, v))
        {
          const double term = weight * length(at.normal()) * dot(current, gradient) * factor++->real();
          sum += term;
          magnitudes += std::abs(term);
        }
      }
    EXPECT_LT(std::abs(sum), 1e-11 * magnitudes);
  }
}
} // namespace
} // namespace eddyheat

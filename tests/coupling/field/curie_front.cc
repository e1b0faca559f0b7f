#include <coupling/outcome.h>
#include <field/benchmarks.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace case_text;

/// A thick slab whose magnetism ends at a jump, `depth` m under each face.
struct HotLayer
{
  double depth;
  static constexpr double conductivity = 1e6, permeability = 12, frequency = 3e4, height = 4e-4;

  Entries entries() const
  {
    return with(benchmarks::slab({conductivity, permeability, frequency}).entries,
                {"Region part/Y=0, 0.4", "Region winding/Y=0, 0.4", "Region back/Y=0, 0.4", "Air/Y=0, 0.4",
                 "Material metal/Curie factor=formula if(TC < 770, 1, 0)", "Material metal/Thermal conductivity=30",
                 "Material metal/Specific heat=1e9", "Material metal/Density=8000", "Heat/Regions=part",
                 "Time/End=1 ns",
                 "Heat/Initial temperature=formula 1043.15 + 1e4*(abs(x) - 0.02 + " + std::to_string(depth) + ")"});
  }

  /// The hot layer is a transmission line that ends in the magnetic half space.
  double power() const
  {
    const Complex wave_number = std::sqrt(Complex(0, 2 * pi * frequency * mu0 * conductivity)),
                  hot = wave_number / conductivity, cold = hot * std::sqrt(permeability),
                  tanh = std::tanh(wave_number * depth);
    return (hot * (cold + hot * tanh) / (hot + cold * tanh)).real() * std::pow(benchmarks::current, 2) / height;
  }
};

// With each point's own permeability these cells are up to 3 % off.
TEST(ParallelCurieFront, CellsOfHalfTheMagneticSkinHaveItsPowerWhereverItCutsThem)
{
  for (int i = 0; i < 8; ++i)
  {
    const HotLayer layer{1.6e-3 + (i + 0.5) * 5e-5};
    const Outcome outcome(with(layer.entries(), {"Mesh/Cell size=0.4", "Mesh/Refinement=none"}));
    EXPECT_NEAR(outcome["part.power"] / layer.power(), 1, 4e-3) << layer.depth;
  }
}

TEST(CurieFront, RefinementBringsItsPowerWithinTheTolerance)
{
  for (const double depth : {0.37e-3, 1.13e-3, 2.9e-3})
  {
    const Outcome outcome(HotLayer{depth}.entries());
    EXPECT_EQ(outcome.failure, "");
    EXPECT_NEAR(outcome["part.power"] / HotLayer{depth}.power(), 1, 1e-3) << depth;
  }
}

// An even surface that dwells at the Curie point is unstable, and the solvers' errors would grow into bands.
TEST(CurieFront, AnEvenRodStaysEvenIn3D)
{
  const Entries rod =
      with(benchmarks::rod({1, 200, 1e4}).entries,
           {"Region part/Radius=15", "Coil coil/Current=800 A peak", "Material metal/Electrical conductivity=",
            "Material metal/Resistivity=table 20 C: 2e-7; 400 C: 5e-7; 760 C: 1.05e-6; 1200 C: 1.22e-6",
            "Material metal/Curie factor=formula max(0, 1 - (TC/760)^6)",
            "Material metal/Thermal conductivity=table 20 C: 48; 800 C: 27; 1200 C: 29",
            "Material metal/Specific heat=table 20 C: 470; 700 C: 800; 760 C: 1800; 820 C: 650",
            "Material metal/Density=7800", "Heat/Regions=part", "Heat/Initial temperature=20 C", "Time/End=3 s"});
  EXPECT_NEAR(Outcome(with(rod, {"Dimension=3D"}))["part.power"] / Outcome(rod)["part.power"], 1, 3e-3);
}
} // namespace
} // namespace eddyheat

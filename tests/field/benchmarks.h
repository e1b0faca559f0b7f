#pragma once

#include "closed_forms.h"

#include <support/case_text.h>

/// Cases with a closed form. In each, the coil "coil" drives 100 A peak, and all the loss is in the first region,
/// "part".
namespace eddyheat::benchmarks
{
using namespace case_text;
using namespace closed_forms;

constexpr double current = 100;

struct Benchmark
{
  Entries entries;
  Complex impedance;

  double power() const { return impedance.real() * current * current / 2; }

  /// The larger of the two relative errors that Mesh/Tolerance bounds.
  double error(double found_power, Complex found_impedance) const
  {
    return std::max(std::abs(found_power / power() - 1), std::abs(found_impedance / impedance - 1.0));
  }
};

inline Entries common(const Conductor &conductor)
{
  return {"Dimension=axisymmetric",
          "Length unit=mm",
          "Region part/Material=metal",
          entry("Material metal/Electrical conductivity", conductor.conductivity),
          entry("Material metal/Relative permeability", conductor.relative_permeability),
          entry("Electromagnetics/Frequency", conductor.frequency),
          entry("Coil coil/Current", current, "A peak"),
          "Coil coil/Regions=winding",
          "Coil coil/Type=stranded",
          "Coil coil/Turns=1"};
}

/// A slice, 10 mm high, of an endless rod of 20 mm radius in an endless solenoid.
inline Benchmark rod(const Conductor &conductor = {1.4e6, 1, 1e4})
{
  return {with(common(conductor),
               {"Region part/Shape=cylinder", "Region part/Radius=20", "Region part/Z=0, 10",
                "Region winding/Shape=cylinder", "Region winding/Radius=25, 30", "Region winding/Z=0, 10",
                "Air/Radius=40", "Air/Z=0, 10", "Air/Flux normal=z min, z max, r max"}),
          rod_impedance(conductor, 0.02, 0.025, 0.03, 0.01)};
}

/// The skin is 1/281 of the radius.
inline Benchmark thin_skin()
{
  return rod({5e6, 100, 1e5});
}

/// A slice of an endless slab, 40 mm thick, between a current and its return.
inline Benchmark slab(const Conductor &conductor = {1e6, 4, 2e3})
{
  return {with(common(conductor), {"Dimension=planar", "Region part/Shape=box", "Region part/X=-20, 20",
                                   "Region part/Y=0, 10", "Region winding/Shape=box", "Region winding/X=25, 30",
                                   "Region winding/Y=0, 10", "Region back/Shape=box", "Region back/X=-30, -25",
                                   "Region back/Y=0, 10", "Coil coil/Return regions=back", "Air/X=-40, 40",
                                   "Air/Y=0, 10", "Air/Flux normal=x min, x max, y min, y max"}),
          slab_impedance(conductor, 0.02, 0.025, 0.03, 0.01)};
}

/// A solid round wire that carries the current itself.
inline Benchmark wire(const Conductor &conductor = {58e6, 1, 5e3})
{
  return {
      with(common(conductor), {"Dimension=planar", "Region part/Shape=cylinder", "Region part/Radius=5",
                               "Coil coil/Regions=part", "Coil coil/Type=solid", "Coil coil/Turns=", "Air/Radius=15"}),
      wire_impedance(conductor, 0.005, 0.015)};
}

/// A sphere beside a winding, in open space.
inline Benchmark sphere(const Conductor &conductor = {5e6, 20, 5e3})
{
  return {with(common(conductor), {"Region part/Shape=sphere", "Region part/Radius=10", "Region winding/Shape=cylinder",
                                   "Region winding/Radius=15, 20", "Region winding/Z=2, 8"}),
          sphere_impedance(conductor, 0.01, {0.015, 0.02, 0.002, 0.008})};
}
} // namespace eddyheat::benchmarks

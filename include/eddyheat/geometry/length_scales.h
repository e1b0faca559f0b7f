#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/geometry/shapes/body.h>

namespace eddyheat::meshing
{
/// A moving front of the permeability, at the Curie point or where a saturating field dies out. Lengths are in m.
struct Front
{
  double skin_depth = 0;   ///< of the magnetic material next to it
  double deepest_skin = 0; ///< of the material that it leaves behind
};

/// The lengths over which the solution in a region varies, in m.
struct LengthScales
{
  double thickness = 0;             ///< the least size of its cross-section, or its wall
  double span = 0;                  ///< the greatest
  double skin_depth = unlimited;    ///< the thinnest over the temperatures that the run may see
  double thermal_depth = unlimited; ///< how far heat spreads until the first results are due
  double curie_skin = unlimited;    ///< the skin depth just past a Curie point that heating may reach
  std::optional<Front> front;
};

LengthScales length_scales(const Case &problem, int region);

/// A rough guess at the peak field strength on a workpiece, in A/m: the greatest ampere-turns of any coil over its
/// extent. The current under another drive is guessed from the coil's size.
double typical_field_strength(const Case &problem);

// The length scales of moving coils, in m.

/// Sets each Motion::length.
void measure_motions(Case &problem);

/// The length of the shortest coil that moves past the region, if any does.
std::optional<double> scanning_length(const Case &problem, int region);

} // namespace eddyheat::meshing

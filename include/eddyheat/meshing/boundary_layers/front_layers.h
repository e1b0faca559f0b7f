#pragma once

namespace eddyheat::meshing
{
/// Mildly graded boundary layers, from a surface down to the depth that a Curie or saturation front reaches.
struct FrontLayers
{
  double first = 0;  ///< the thickness of the outermost one, in m
  double growth = 0; ///< from one to the next, above 1
  double depth = 0;  ///< in m

  /// How many of them fill that thickness; not rounded.
  double count(double thickness) const;

  /// The same, with no more growth than it takes to reach the depth in that many layers, and no more than `steepest`.
  FrontLayers at_most(double layers, double steepest) const;
};
} // namespace eddyheat::meshing

#pragma once

#include <eddyheat/field/windings.h>

namespace eddyheat
{
/// The form reluctivity curl·curl + mass_factor conductivity A·A on one cell. A null pointer leaves its term out.
struct CellCoefficients
{
  const double *reluctivity = nullptr, *conductivity = nullptr; ///< at the cell's points
  Complex mass_factor = 0;

  double conductivity_at(int point) const { return conductivity != nullptr ? conductivity[point] : 0; }
};

/// The electromagnetic properties at the material points, at one temperature field.
class Medium
{
public:
  /// Collective: a property that cannot be evaluated throws RunError on all ranks.
  Medium(const Case &problem, const MaterialPoints &points, const Windings &windings, const PointValues &temperature,
         double time);

  double angular_frequency() const { return omega; }

  /// Those of the field equation. Valid as long as this object.
  CellCoefficients on(int cell) const;

  /// How far another medium is from this one: the mean relative difference in the region where that is largest.
  /// The mean is over the volume or over the `loss_density`, whichever gives more. Collective.
  double distance(const Medium &other, const PointValues &loss_density) const;

  PointValues reluctivity;  ///< m/H
  PointValues conductivity; ///< S/m, where eddy currents flow
  PointValues winding_loss; ///< in stranded windings: the loss density over half the squared peak current, ohm/m³

private:
  const MaterialPoints *points;
  double omega;
  std::vector<bool> eddy_currents;
  std::vector<double> air;
};
} // namespace eddyheat

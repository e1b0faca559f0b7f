#pragma once

#include <eddyheat/materials/antiderivative.h>
#include <eddyheat/materials/material.h>

namespace eddyheat
{
/// The integral over temperature of a material's density times its specific heat, with its latent heat.
///
/// A steel's transformations bring their own heat. So as much of that as its specific heat already holds, as a peak
/// above the straight line from 600 C to 950 C, is taken out here.
///
/// Not thread-safe.
class Enthalpy
{
public:
  struct Value
  {
    double enthalpy; ///< J/m³, zero at the reference temperature but for a steel's peak
    double capacity; ///< its derivative, J/(m³ K)
  };

  /// The properties are read only between `reference` and the temperatures that are asked for, and 1 K beyond;
  /// the density also from the solidus up to them.
  /// The material must have a density and a specific heat.
  Enthalpy(const Material &material, double reference, double frequency);

  /// Throws RunError for a temperature that is not between 0 K and 1e5 K, or a property that fails on the way there.
  /// The object stays usable after that.
  Value operator()(double temperature, const Vec3 &place) const;

private:
  /// The temperatures on one side of the reference, as a function of the distance from it.
  struct Branch
  {
    double sign;
    std::vector<double> corners;
    Antiderivative table; ///< of the thermal factors
  };

  Value sensible(double temperature, const Vec3 &place) const;
  Value latent(double temperature, const Vec3 &place) const;

  /// The line under a steel's peak, and the share of the peak that is its heat of transformation.
  struct Baseline
  {
    Value start;
    double slope, share;
  };
  Baseline baseline_at(const Vec3 &place) const;
  Value peak(double temperature, const Value &whole, const Vec3 &place) const;

  /// The integral of the density from the solidus to a temperature, or to the nearest one in the melting range.
  Antiderivative::Value melted(double temperature, const Vec3 &place) const;

  Branch make_branch(double sign) const;
  Antiderivative::Value integrate_at(const Vec3 &place, const Branch &branch, double distance) const;

  std::string material_name;
  double reference, frequency;
  std::vector<Property> thermal_factors; ///< of density and specific heat, those that depend on temperature
  std::vector<Property> other_factors;
  bool tabulated = true; ///< false if a thermal factor depends on place too
  mutable std::vector<Branch> branches;
  bool loses_peak, varies_with_place;
  mutable std::optional<Baseline> known_baseline;

  std::optional<Melting> melting;
  Property density;
  bool density_varies = false; ///< with temperature
  mutable std::optional<Antiderivative>
      density_table; ///< from the solidus, if it varies with temperature but not place
};
} // namespace eddyheat

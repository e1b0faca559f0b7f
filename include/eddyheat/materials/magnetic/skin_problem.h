#pragma once

#include <eddyheat/base/constants.h>
#include <eddyheat/base/vec3.h>
#include <eddyheat/materials/magnetic/cross_section.h>

#include <functional>
#include <vector>

namespace eddyheat
{
/// An odd, rising B-H curve that is straight between its points, and beyond the last two. The first is the origin.
struct PolygonalCurve
{
  std::vector<double> field_strengths, flux_densities;

  struct Point
  {
    double field_strength = 0, flux_density = 0, slope = 0;
    std::size_t segment = 0;
  };

  /// Moves the point to where B + `steepness` H is `sum`.
  void move(Point &point, double steepness, double sum) const;
  Point at(double field_strength) const;
};

/// The one-dimensional diffusion of a sinusoidal field into a cross-section, by finite volumes and BDF2.
///
/// Lengths are in units of 1 / sqrt(ωσ) and time in units of 1 / ω, so that neither appears. The single phasor is
/// solved on the same grid and with the derivative that BDF2 gives it, so that most discretisation errors are the same
/// in both.
class SkinProblem
{
public:
  /// For that peak H on the surface. The curve must outlive it.
  SkinProblem(const PolygonalCurve &curve, const CrossSection &section, double field_strength);

  /// The flux for each length of the surface's circumference, as a phasor.
  struct Flux
  {
    Complex value;
    Complex sensitivity; ///< its derivative by the logarithm of a factor on all permeabilities
    Complex reach;       ///< the mean of ln(H on the surface / H) over that derivative's parts
  };

  /// One step of Picard's iteration for the phasor, with a complex permeability of |H|.
  Flux improve_phasor(const std::function<Complex(double)> &permeability);

  /// The flux's fundamental in the periodic state with the static curve. The steps start from the present phasor.
  Complex time_domain_flux() const;

private:
  const PolygonalCurve &curve;
  double surface_strength;
  std::vector<double> volumes;      ///< round each node, from the surface inwards
  std::vector<double> conductances; ///< from each node to the next; the last is 0
  double bore = 0;                  ///< μ0 times the volume of a tube's bore
  int n_steps;                      ///< in half a period
  Complex derivative;               ///< about j
  std::vector<Complex> phasors, permeabilities;
};
} // namespace eddyheat

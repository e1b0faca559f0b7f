#pragma once

#include <eddyheat/materials/magnetic/equivalent_permeability.h>
#include <eddyheat/materials/magnetic/static_curve.h>

namespace eddyheat
{
class FirstHarmonic;

/// The effective magnetic law in a sinusoidal field: B-H curve, Curie factor and losses. The default is vacuum.
///
/// The effective flux density is the fundamental of B(H sin ωt). With a loss it lags H, and keeps its magnitude. In a
/// conductor with_harmonics() changes both, so that the one phasor has the loss of all harmonics. Copies share their
/// tables, so they are not thread-safe.
class Magnetism
{
  struct Law;
  struct Conductor;

public:
  /// Of any Lag. With 1, B would have no part in phase with H.
  static constexpr double greatest_sine = 0.95;

  /// On the effective curve.
  struct Point
  {
    double field_strength = 0; ///< peak H, A/m
    double flux_density = 0;   ///< the fundamental's peak, T
    double slope = 0;          ///< its derivative by H, positive
    ValueAndSlope eddy_lag{};  ///< the part of Lag::sine that stands for the harmonics' eddy loss

    /// Along the tangent, by a small change of H.
    Point moved(double change) const
    {
      return {field_strength + change,
              flux_density + slope * change,
              slope,
              {eddy_lag.value + eddy_lag.slope * change, eddy_lag.slope}};
    }
  };

  struct Lag
  {
    double sine = 0;          ///< of the angle φ by which B lags H: the loss density is ω H B sin φ / 2
    double magnetic_sine = 0; ///< its part from hysteresis and `Core loss`
    double unmet_loss = 0;    ///< what a `Core loss` asks beyond what so weak a field can deliver, W/m³
  };

  /// The law at one place, temperature, time and frequency. It refers to its Magnetism, and may throw RunError.
  class Curve
  {
  public:
    // NOLINTNEXTLINE(modernize-use-equals-default): GCC would clear the whole object, which takes 12 ns
    Curve() {}

    Point at_field_strength(double field_strength) const;
    /// The inverse. `guess` is a field strength near the answer, or 0.
    Point at_flux_density(double flux_density, double guess) const { return on_line(0, flux_density, guess); }
    /// Likewise where B + `steepness` H is `sum`.
    Point on_line(double steepness, double sum, double guess) const;
    Lag lag(const Point &point) const;
    /// What with_harmonics() has done to the point at that H. Its slopes are by a multiple of H.
    HarmonicsCorrection::Value correction(double field_strength) const;
    bool saturates() const { return polarisation != nullptr; }

  private:
    friend class Magnetism;

    Conditions conditions(double field_strength) const;
    HarmonicsCorrection::Value correction(double field_strength, double fundamental) const;
    Lag magnetic_lag(const Point &point) const;

    const Law *law = nullptr;                          ///< null in vacuum and above the Curie point
    const FirstHarmonic *polarisation = nullptr;       ///< if it saturates
    OctaveTable *table = nullptr;                      ///< of that, if it depends on H alone
    double factor = 0;                                 ///< the Curie factor
    double height = 0, stretch = 1;                    ///< the polarisation is `height` times that at `stretch` times H
    EquivalentPermeability::Section harmonics;         ///< if they are allowed for
    double harmonics_stretch = 1, least_thickness = 0; ///< the second is a bound of the section's
    const Conductor *conductor = nullptr;
    double permeability = mu0; ///< if it does not saturate, H/m
    double temperature = 0, time = 0, frequency = 0;
    Vec3 place{};
  };

  Magnetism() = default;
  explicit Magnetism(double relative_permeability);

  /// The Curie factor scales the polarisation. The core loss is in W/m³, of the static curve's peak B. A coercive field
  /// Hc in A/m gives a loop of area 4 Hc J H² / (H² + 4 Hc²), where J is the static curve's peak polarisation.
  /// With a `saturation` Js in T the curve must be a permeability that does not depend on H. Its polarisation J0 then
  /// levels off as J0 / (1 + (J0 / Js)⁴)^¼.
  explicit Magnetism(const StaticCurve &curve, const Property &curie_factor = 1, const Property &core_loss = 0,
                     const Property &coercive_field = 0, const std::optional<Property> &saturation = std::nullopt);

  /// A copy with the equivalent permeability of a conductor of that cross-section. It must saturate. A curve that
  /// depends on more than H is taken to keep the shape that it has under the `typical` conditions, for this alone.
  Magnetism with_harmonics(const Property &conductivity, const CrossSection &section, const Conditions &typical) const;

  /// As given to the constructor.
  std::optional<Property> saturation() const;
  /// A copy that keeps its permeability in any field, although it has a saturation().
  Magnetism unsaturated() const;

  /// False only if the relative permeability is the constant 1.
  bool is_magnetic() const;
  bool saturates() const;
  bool has_loss() const;
  bool is_linear() const { return !saturates() && !has_loss(); }
  /// What the polarisation at a given H is proportional to: the Curie factor, which austenite lowers, and times the
  /// susceptibility if it does not saturate.
  double scale(const Conditions &at) const;
  Curve at(const Conditions &at) const { return this->at(at, scale(at)); }
  /// With another scale, as that of a mixture.
  Curve at(const Conditions &at, double scale) const;
  /// The static curve in place of the effective one: its points are instantaneous values, and it has no lag().
  Curve instantaneous(const Conditions &at) const { return instantaneous(at, scale(at)); }
  Curve instantaneous(const Conditions &at, double scale) const;
  /// The effective one, at `at.field_strength`.
  double relative_permeability(const Conditions &at) const;
  /// All that it is made of, for those who ask what it depends on.
  std::vector<Property> properties() const;

private:
  Curve without_harmonics(const Conditions &at, double scale) const;

  std::shared_ptr<const Law> law;             ///< null in vacuum
  std::shared_ptr<const Conductor> conductor; ///< with_harmonics()
};
} // namespace eddyheat

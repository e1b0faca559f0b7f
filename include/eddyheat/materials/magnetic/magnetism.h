#pragma once

#include <eddyheat/materials/magnetic/static_curve.h>

namespace eddyheat
{
class FirstHarmonic;
class OctaveTable;

/// The effective magnetic law in a sinusoidal field: B-H curve, Curie factor and losses. The default is vacuum.
///
/// The effective flux density is the fundamental of B(H sin ωt). With a loss it lags H, and keeps its magnitude. Copies
/// share their tables, so they are not thread-safe.
class Magnetism
{
  struct Law;

public:
  /// On the effective curve.
  struct Point
  {
    double field_strength = 0; ///< peak H, A/m
    double flux_density = 0;   ///< the fundamental's peak, T
    double slope = 0;          ///< its derivative by H, positive
  };

  struct Lag
  {
    double sine = 0;       ///< of the angle φ by which B lags H: the loss density is ω H B sin φ / 2
    double unmet_loss = 0; ///< what a `Core loss` asks beyond what so weak a field can deliver, W/m³
  };

  /// The law at one place, temperature, time and frequency. It refers to its Magnetism, and may throw RunError.
  class Curve
  {
  public:
    Point at_field_strength(double field_strength) const;
    /// The inverse. `guess` is a field strength near the answer, or 0.
    Point at_flux_density(double flux_density, double guess) const { return on_line(0, flux_density, guess); }
    /// Likewise where B + `steepness` H is `sum`.
    Point on_line(double steepness, double sum, double guess) const;
    Lag lag(const Point &point) const;
    bool saturates() const { return polarisation != nullptr; }

  private:
    friend class Magnetism;

    Conditions conditions(double field_strength) const;

    const Law *law = nullptr;                    ///< null in vacuum and above the Curie point
    const FirstHarmonic *polarisation = nullptr; ///< if it saturates
    OctaveTable *table = nullptr;                ///< of that, if it depends on H alone
    double factor = 0;                           ///< the Curie factor
    double permeability = mu0;                   ///< if it does not saturate, H/m
    double temperature = 0, time = 0, frequency = 0;
    Vec3 place{};
  };

  Magnetism() = default;
  explicit Magnetism(double relative_permeability);

  /// The Curie factor scales the polarisation. The core loss is in W/m³, of the static curve's peak B. A coercive field
  /// Hc in A/m gives a loop of area 4 Hc J H² / (H² + 4 Hc²), where J is the static curve's peak polarisation.
  explicit Magnetism(const StaticCurve &curve, const Property &curie_factor = 1, const Property &core_loss = 0,
                     const Property &coercive_field = 0);

  /// False only if the relative permeability is the constant 1.
  bool is_magnetic() const;
  bool saturates() const;
  bool has_loss() const;
  bool is_linear() const { return !saturates() && !has_loss(); }
  Curve at(const Conditions &at) const;
  /// The static curve in place of the effective one: its points are instantaneous values, and it has no lag().
  Curve instantaneous(const Conditions &at) const;
  /// The effective one, at `at.field_strength`.
  double relative_permeability(const Conditions &at) const;
  /// All that it is made of, for those who ask what it depends on.
  std::vector<Property> properties() const;

private:
  std::shared_ptr<const Law> law; ///< null in vacuum
};
} // namespace eddyheat

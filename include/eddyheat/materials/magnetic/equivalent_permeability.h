#pragma once

#include <eddyheat/materials/magnetic/harmonics_correction.h>

#include <atomic>
#include <memory>
#include <mutex>

namespace eddyheat
{
/// The HarmonicsCorrection of one B-H curve and one shape of cross-section, for any factor on the polarisation and any
/// thickness. It is linear between tables, each of which is made when it is first needed. Several threads may use it.
class EquivalentPermeability
{
public:
  using Value = HarmonicsCorrection::Value;

  /// Of H: the static polarisation and its fundamental. Both are read here once. Where one throws RunError, it is taken
  /// as saturated.
  EquivalentPermeability(const std::function<double(double)> &polarisation,
                         const std::function<ValueAndSlope(double)> &fundamental, double curvature);

  /// For one factor. A section's thickness is ωσ times the square of CrossSection::depth, in m/H.
  class Section
  {
  public:
    /// Whether one of that thickness is a half space at a point of the fundamental's curve.
    static bool is_thick(double thickness, double field_strength, double flux_density)
    {
      return thickness * flux_density >= thick * field_strength;
    }

    /// At a peak H.
    Value in_half_space(double field_strength) const
    {
      return half_spaces[0]->blended(*half_spaces[1], share, HarmonicsCorrection::Position(field_strength));
    }

    /// Likewise for any thickness, where the fundamental has that permeability.
    Value in_section(double thickness, double field_strength, double permeability) const;

    explicit operator bool() const { return owner != nullptr; }

  private:
    friend class EquivalentPermeability;

    const EquivalentPermeability *owner = nullptr;
    std::array<const HarmonicsCorrection *, 2> half_spaces{}; ///< for the factors below and above
    double share = 0;                                         ///< of the second
    double factor = 0;
  };

  Section at(double factor) const;

private:
  /// A section is a half space if thickness times permeability is this: twice the square of depth over skin depth.
  static constexpr double thick = 16;

  /// There are tables for each power of 2 of the factor, and twice as many for its product with the thickness.
  static constexpr int least_factor = -8, n_factors = 18;
  static constexpr int least_thickness = -6, thickness_bits = 1, n_thicknesses = 40 << thickness_bits;

  /// An index of -1 is for the value 0, where there is no correction. A thickness of `n_thicknesses` is a half space's.
  const HarmonicsCorrection &table(int factor, int thickness) const;
  const HarmonicsCorrection &make_table(int factor, int thickness) const;

  std::vector<double> field_strengths{0}, polarisations{0};
  std::vector<ValueAndSlope> fundamentals;
  double curvature;
  HarmonicsCorrection none;
  mutable std::array<std::array<std::atomic<const HarmonicsCorrection *>, n_thicknesses + 1>, n_factors> tables{};
  mutable std::vector<std::unique_ptr<HarmonicsCorrection>> owned;
  mutable std::mutex guard;
};
} // namespace eddyheat

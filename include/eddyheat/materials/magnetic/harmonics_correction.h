#pragma once

#include <eddyheat/materials/magnetic/octave_table.h>
#include <eddyheat/materials/magnetic/skin_problem.h>

#include <algorithm>

namespace eddyheat
{
/// What turns the fundamental's permeability into the equivalent one, against the peak H. With that, a single phasor
/// has the impedance that one cross-section with one B-H curve has in the time domain, for every H on its surface.
class HarmonicsCorrection
{
public:
  /// It is constant outside 2 to these powers, in A/m.
  static constexpr int first_exponent = -6, last_exponent = 24;

  /// No correction.
  HarmonicsCorrection();

  /// `fundamental` gives B1 for a peak H. The section is in the units of SkinProblem.
  HarmonicsCorrection(const PolygonalCurve &curve, const std::function<double(double)> &fundamental,
                      const CrossSection &section);

  /// With their derivatives by H.
  struct Value
  {
    ValueAndSlope ratio; ///< of the magnitudes of B
    ValueAndSlope lag;   ///< the sine of the angle by which B lags H. Its loss is that of the harmonics' eddy currents.

    void add(double weight, const Value &other)
    {
      ratio = {ratio.value + weight * other.ratio.value, ratio.slope + weight * other.ratio.slope};
      lag = {lag.value + weight * other.lag.value, lag.slope + weight * other.lag.slope};
    }
  };

  /// Where an H lies in any such table.
  struct Position
  {
    explicit Position(double field_strength)
    {
      const double inside = std::min(weakest > field_strength ? weakest : field_strength, strongest);
      const OctaveIndex index(inside, bits);
      piece = std::min<std::size_t>(index.count - OctaveIndex(weakest, bits).count, n_pieces);
      offset = inside - index.start;
    }

    std::size_t piece;
    double offset;
  };

  Value operator()(const Position &at) const { return blended(*this, 0, at); }

  /// With that share of another's.
  Value blended(const HarmonicsCorrection &other, double share, const Position &at) const
  {
    const Piece &own = pieces[at.piece], &others = other.pieces[at.piece];
    const auto coefficient = [&](int power) { return own[power] + share * (others[power] - own[power]); };
    const Pair second = coefficient(2), third = at.offset * coefficient(3);
    const Pair chord = coefficient(1) + at.offset * (second + third);
    const Pair value = coefficient(0) + at.offset * chord, slope = chord + at.offset * (second + 2.0 * third);
    return {{value[0], slope[0]}, {value[1], slope[1]}};
  }

private:
  static constexpr int bits = 1;
  static constexpr std::size_t n_pieces = (last_exponent - first_exponent) << bits;
  static constexpr double weakest = 1.0 / (1 << -first_exponent), strongest = 1 << last_exponent;

  /// The cubics of ratio and lag side by side, so that one instruction serves both.
  using Pair = double __attribute__((vector_size(2 * sizeof(double))));
  using Piece = std::array<Pair, 4>;

  static double node(std::size_t index);
  void interpolate(const std::vector<double> &values, int part);

  std::array<Piece, n_pieces + 1> pieces{};
};
} // namespace eddyheat

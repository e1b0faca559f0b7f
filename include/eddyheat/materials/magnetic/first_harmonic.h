#pragma once

#include <eddyheat/materials/magnetic/octave_table.h>
#include <eddyheat/materials/magnetic/static_curve.h>

#include <memory>

namespace eddyheat
{
/// The first harmonic of a static curve's polarisation under H sin ωt, in T: J1 = 4/π ∫ J(H sin θ) sin θ dθ over a
/// quarter of a period. It serves one thread at a time, and throws RunError where a formula fails or its B falls.
///
/// A curve of H alone has one table. One of H and temperature has a table for every half kelvin that is met, and is
/// linear between them. Any other is integrated at each call.
class FirstHarmonic
{
public:
  /// Under a constant H the result is the static curve's own polarisation, tabulated likewise.
  enum class Wave
  {
    sine,
    constant
  };

  /// The curve must depend on H.
  FirstHarmonic(StaticCurve curve, Wave wave);
  FirstHarmonic(const FirstHarmonic &) = delete;
  FirstHarmonic &operator=(const FirstHarmonic &) = delete;

  /// The one table, if the curve depends on H alone; else null.
  OctaveTable *table() const { return only_table.get(); }

  /// J1 and its derivative by H, at `at.field_strength`.
  ValueAndSlope operator()(const Conditions &at) const;

private:
  struct Sample
  {
    double sine, weight;
  };

  ValueAndSlope integrate(const Conditions &at) const;
  std::unique_ptr<OctaveTable> make_table(double temperature, int bits) const;
  OctaveTable &isotherm(std::size_t index) const;

  StaticCurve curve;
  bool tabulated;
  std::vector<Sample> rule; ///< with rising sines
  std::unique_ptr<OctaveTable> only_table;
  mutable std::vector<std::unique_ptr<OctaveTable>> isotherms;
};
} // namespace eddyheat

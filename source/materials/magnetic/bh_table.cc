#include <eddyheat/materials/magnetic/bh_table.h>

#include <eddyheat/materials/magnetic/saturation.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
struct Chord
{
  double width, slope;
};

/// The weighted harmonic mean of Fritsch and Butland (1984), with which no cubic overshoots.
double inner_slope(const Chord &left, const Chord &right)
{
  if (left.slope * right.slope <= 0)
    return 0;
  const double a = left.width + 2 * right.width, b = 2 * left.width + right.width;
  return (a + b) / (a / left.slope + b / right.slope);
}

/// That of the parabola through three points, kept between `least` and 3 times the slope of the end's own chord.
double end_slope(const Chord &own, const Chord &next, double least)
{
  const double slope = own.slope + (own.slope - next.slope) * own.width / (own.width + next.width);
  return own.slope > 0 ? std::clamp(slope, least * own.slope, 3 * own.slope) : own.slope;
}
} // namespace

// It is J that is interpolated, so that B is nowhere flatter than μ0 unless the points are. Boost's pchip has no such
// control over its slopes, and needs four points.
BhTable::BhTable(const std::vector<double> &field_strengths, const std::vector<double> &flux_densities)
{
  std::vector<Chord> chords;
  for (std::size_t i = 0; i < field_strengths.size(); ++i)
  {
    const double value = flux_densities[i] - mu0 * field_strengths[i], width = field_strengths[i] - fields.back();
    chords.push_back({width, (value - values.back()) / width});
    fields.push_back(field_strengths[i]);
    values.push_back(value);
  }

  // A curve that started flat would make the material look like air to a weak field.
  const std::size_t last = chords.size() - 1, second = std::min<std::size_t>(1, last);
  slopes.push_back(end_slope(chords.front(), chords[second], 1.0 / 3));
  for (std::size_t i = 0; i < last; ++i)
    slopes.push_back(inner_slope(chords[i], chords[i + 1]));
  slopes.push_back(end_slope(chords.back(), chords[last - second], 0));

  // Where J falls, B must rise all the same.
  for (std::size_t i = 0; i <= last; ++i)
    if (chords[i].slope < 0)
      for (const std::size_t end : {i, i + 1})
        slopes[end] = std::min(slopes[end], 2 * (chords[i].slope + mu0) - mu0);
  if (last > 0 && chords.back().slope > 0)
    continue_to_saturation();
}

void BhTable::continue_to_saturation()
{
  // A loss goes with the root of the polarisation, so what this leaves out is at most half as much of that.
  constexpr double negligible = 0.01;
  const std::size_t last = fields.size() - 1;
  const double h = fields[last], j = values[last], width = h - fields[last - 1], chord = (j - values[last - 1]) / width;
  const double inverse_saturation = values[last - 1] > 0 ? (h / j - fields[last - 1] / values[last - 1]) / width : 0;
  const bool is_fitted = inverse_saturation * greatest_polarisation > 1;
  const double saturation = is_fitted ? 1 / inverse_saturation : polarisation_of_iron;
  // One that is hardly magnetic is no steel on its way to iron's saturation.
  if (saturation < (1 + negligible) * j || (!is_fitted && j < mu0 * h))
    return;
  tail = {h, j, saturation, is_fitted};
  slopes.back() = is_fitted ? std::min(j / h * (1 - j / saturation), 3 * chord) : std::max(slopes.back(), chord / 2);
}

double BhTable::polarisation(double field_strength) const
{
  if (!(field_strength < fields.back()))
  {
    if (!tail)
      return values.back();
    const double rest = tail->saturation - tail->polarisation;
    return tail->saturation - rest * rest / (rest + slopes.back() * (field_strength - fields.back()));
  }
  const auto i = std::upper_bound(fields.begin() + 1, fields.end(), field_strength) - fields.begin() - 1;
  const double width = fields[i + 1] - fields[i], s = (field_strength - fields[i]) / width;
  const double rise = values[i + 1] - values[i];
  return values[i] + s * (rise + (1 - s) * ((1 - s) * (slopes[i] * width - rise) + s * (rise - slopes[i + 1] * width)));
}
} // namespace eddyheat

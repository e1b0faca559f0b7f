#include <eddyheat/case/waveform.h>

#include <eddyheat/base/constants.h>

#include <algorithm>

namespace eddyheat
{
Waveform::Waveform(std::vector<Corner> points, bool by_rms) : corners(std::move(points))
{
  normalise(by_rms);
  integrals = {0};
  has_jump = std::abs(corners.back().value - corners[0].value) > 1e-9;
  for (std::size_t k = 1; k < corners.size(); ++k)
  {
    const Corner &a = corners[k - 1], &b = corners[k];
    integrals.push_back(integrals.back() + (b.at - a.at) * (a.value + b.value) / 2);
    has_jump = has_jump || (a.at == b.at && a.value != b.value);
  }
  expand();
}

void Waveform::normalise(bool by_rms)
{
  double mean = 0, squares = 0, peak = 0;
  for (std::size_t k = 1; k < corners.size(); ++k)
    mean += (corners[k].at - corners[k - 1].at) * (corners[k - 1].value + corners[k].value) / 2;
  for (Corner &corner : corners)
  {
    corner.value -= mean;
    peak = std::max(peak, std::abs(corner.value));
  }
  for (std::size_t k = 1; k < corners.size(); ++k)
  {
    const double a = corners[k - 1].value, b = corners[k].value;
    squares += (corners[k].at - corners[k - 1].at) * (a * a + a * b + b * b) / 3;
  }
  const double scale = by_rms ? std::sqrt(2 * squares) : peak;
  for (Corner &corner : corners)
    corner.value /= scale;
  mean_share = mean / peak;
  rms_ratio = std::sqrt(2 * squares) / scale;
}

/// Integration by parts leaves each line's value and slope at its two ends.
void Waveform::expand()
{
  harmonics.assign(highest_order, 0);
  for (std::size_t k = 1; k < corners.size(); ++k)
  {
    const Corner &a = corners[k - 1], &b = corners[k];
    if (a.at == b.at)
      continue;
    const double slope = (b.value - a.value) / (b.at - a.at);
    const Complex turn_a = std::polar(1.0, -2 * pi * a.at), turn_b = std::polar(1.0, -2 * pi * b.at);
    Complex at_a = 1, at_b = 1;
    for (int order = 1; order <= highest_order; ++order)
    {
      at_a *= turn_a;
      at_b *= turn_b;
      const Complex inverse(0, -1 / (2 * pi * order));
      harmonics[order - 1] += 2.0 * inverse * (a.value * at_a - b.value * at_b + slope * inverse * (at_a - at_b));
    }
  }
  for (Complex &harmonic : harmonics)
    harmonic = std::abs(harmonic) < 1e-12 ? 0 : harmonic;
}

Complex Waveform::harmonic(int order) const
{
  return order <= static_cast<int>(harmonics.size()) ? harmonics[order - 1] : 0;
}

/// Moves `periods` among the corners, and gives the one before it.
std::size_t Waveform::segment_of(double &periods) const
{
  periods -= std::floor(periods - corners[0].at);
  const auto after = std::upper_bound(corners.begin() + 1, corners.end() - 1, periods,
                                      [](double at, const Corner &corner) { return at < corner.at; });
  return after - corners.begin() - 1;
}

double Waveform::operator()(double periods) const
{
  if (is_sine())
    return std::cos(2 * pi * periods);
  const std::size_t k = segment_of(periods);
  const Corner &a = corners[k], &b = corners[k + 1];
  return b.at > a.at ? a.value + (periods - a.at) / (b.at - a.at) * (b.value - a.value) : b.value;
}

double Waveform::integral(double periods) const
{
  if (is_sine())
    return std::sin(2 * pi * periods) / (2 * pi);
  const std::size_t k = segment_of(periods);
  return integrals[k] + (periods - corners[k].at) * (corners[k].value + (*this)(periods)) / 2;
}
} // namespace eddyheat

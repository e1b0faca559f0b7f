#include <eddyheat/materials/antiderivative.h>

#include <eddyheat/base/errors.h>

#include <algorithm>
#include <cmath>

namespace eddyheat
{
namespace
{
constexpr double tolerance = 1e-10;

/// A few times the spacing of floating-point temperatures, in K, which limits how well a jump can be located.
double resolution(double x)
{
  return 1e-15 * (2000 + x);
}

/// Bounds the work on an integrand that is noise.
void limit_work(std::size_t pieces)
{
  constexpr std::size_t most = 20000;
  if (pieces > most)
    throw RunError("a thermal property varies too wildly with temperature to be integrated. Smooth its formula.");
}

/// `from`, the corners between, and `to`.
std::vector<double> breaks(double from, double to, const std::vector<double> &corners)
{
  std::vector<double> all{from};
  all.insert(all.end(), std::upper_bound(corners.begin(), corners.end(), from),
             std::lower_bound(corners.begin(), corners.end(), to));
  all.push_back(to);
  return all;
}

double horner(const std::array<double, 5> &c, double s)
{
  return c[0] + s * (c[1] + s * (c[2] + s * (c[3] + s * c[4])));
}

/// The coefficients of the polynomial through values at s = 0, 1/4, ..., 1.
std::array<double, 5> interpolate(std::array<double, 5> c)
{
  for (int order = 1; order < 5; ++order)
    for (int i = 4; i >= order; --i)
      c[i] = (c[i] - c[i - 1]) * 4 / order;
  for (int node = 3; node > 0; --node)
    for (int i = node; i < 4; ++i)
      c[i] -= node / 4.0 * c[i + 1];
  return c;
}

/// The five-point Gauss-Lobatto rule. It reads the ends, so no jump can hide beside them.
double lobatto(const Integrand &f, double from, double to)
{
  const double middle = (from + to) / 2, half = (to - from) / 2, inner = half * std::sqrt(3.0 / 7);
  return half * (9 * (f(from) + f(to)) + 49 * (f(middle - inner) + f(middle + inner)) + 64 * f(middle)) / 90;
}

double refine(const Integrand &f, double from, double to, double coarse, double allowed, std::size_t &pieces)
{
  limit_work(++pieces);
  const double middle = (from + to) / 2, left = lobatto(f, from, middle), right = lobatto(f, middle, to);
  if (std::abs(left + right - coarse) <= allowed || to - from < 4 * resolution(to))
    return left + right;
  return refine(f, from, middle, left, allowed, pieces) + refine(f, middle, to, right, allowed, pieces);
}
} // namespace

Antiderivative::Antiderivative(Integrand integrand, std::vector<double> corners)
    : integrand(std::move(integrand)), corners(std::move(corners))
{
}

Antiderivative::Value Antiderivative::operator()(double x)
{
  const auto panel = static_cast<std::size_t>(x);
  while (panel + 1 >= first_piece.size())
    add_panel();
  const Piece &piece =
      *(std::upper_bound(pieces.data() + first_piece[panel] + 1, pieces.data() + first_piece[panel + 1], x,
                         [](double a, const Piece &b) { return a < b.start; }) -
        1);
  const double offset = x - piece.start, s = offset * piece.inverse_width;
  return {piece.integral_at_start + offset * horner(piece.mean_slope, s), horner(piece.slope, s)};
}

void Antiderivative::add_panel()
{
  const auto from = static_cast<double>(first_piece.size() - 1);
  const std::vector<double> ends = breaks(from, from + 1, corners);

  // The integrand may throw, and the caller may go on with a shorter step: change nothing until all is fitted.
  std::vector<Piece> fitted;
  for (std::size_t i = 1; i < ends.size(); ++i)
    if (ends[i] > ends[i - 1])
      fit(ends[i - 1], ends[i], fitted);
  for (Piece &piece : fitted)
  {
    piece.integral_at_start = total;
    total += horner(piece.mean_slope, 1) / piece.inverse_width;
    pieces.push_back(piece);
  }
  first_piece.push_back(pieces.size());
}

void Antiderivative::fit(double from, double to, std::vector<Piece> &fitted) const
{
  limit_work(fitted.size());
  const double width = to - from;
  std::array<double, 9> samples{};
  for (int i = 0; i < 9; ++i)
    samples[i] = integrand(from + width * i / 8);

  Piece piece{from, 1 / width, 0, {samples[4]}, {}};
  if (width > 4 * resolution(to))
  {
    piece.slope = interpolate({samples[0], samples[2], samples[4], samples[6], samples[8]});
    const auto [lowest, highest] = std::minmax_element(samples.begin(), samples.end());
    const double round_off = (*highest - *lowest) * std::min(resolution(to) / width, 1e-3);
    for (int i = 1; i < 9; i += 2)
      if (std::abs(horner(piece.slope, i / 8.0) - samples[i]) > tolerance * *lowest + round_off)
      {
        fit(from, from + width / 2, fitted);
        fit(from + width / 2, to, fitted);
        return;
      }
  }
  for (int i = 0; i < 5; ++i)
    piece.mean_slope[i] = piece.slope[i] / (i + 1);
  fitted.push_back(piece);
}

double integrate(const Integrand &integrand, const std::vector<double> &corners, double end)
{
  constexpr double panel = 50; // K
  double sum = 0;
  for (int n = 0; n * panel < end; ++n)
  {
    const std::vector<double> ends = breaks(n * panel, std::min((n + 1) * panel, end), corners);
    for (std::size_t i = 1; i < ends.size(); ++i)
    {
      std::size_t pieces = 0;
      const double coarse = lobatto(integrand, ends[i - 1], ends[i]);
      sum += refine(integrand, ends[i - 1], ends[i], coarse, 0.01 * tolerance * (sum + coarse), pieces);
    }
  }
  return sum;
}
} // namespace eddyheat

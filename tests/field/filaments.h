#pragma once

#include <eddyheat/base/constants.h>
#include <eddyheat/base/vec3.h>

#include <vector>

/// A planar field by the partial inductances of rectangular filaments, for currents that are odd in x.
namespace eddyheat::filaments
{
struct Rectangle
{
  std::array<double, 2> x, y; ///< m

  double area() const { return (x[1] - x[0]) * (y[1] - y[0]); }
};

/// The logarithm of the geometric mean distance, but for a constant.
inline double log_distance(const Rectangle &a, const Rectangle &b)
{
  long double sum = 0;
  for (int k = 0; k < 16; ++k)
  {
    const long double x = std::abs(1.0L * a.x[k & 1] - b.x[k >> 1 & 1]),
                      y = std::abs(1.0L * a.y[k >> 2 & 1] - b.y[k >> 3]), xx = x * x, yy = y * y;
    if (xx + yy > 0)
      sum +=
          ((k ^ k >> 1 ^ k >> 2 ^ k >> 3) & 1 ? -1 : 1) * ((6 * xx * yy - xx * xx - yy * yy) * std::log(xx + yy) / 48 +
                                                           x * y * (xx * std::atan2(y, x) + yy * std::atan2(x, y)) / 6);
  }
  return static_cast<double>(sum) / (a.area() * b.area());
}

/// The mean potential on `a` of one ampere in `b` that returns in its mirror image, H/m.
inline double inductance(const Rectangle &a, const Rectangle &b)
{
  return mu0 / (2 * pi) * (log_distance(a, {{-b.x[1], -b.x[0]}, b.y}) - log_distance(a, b));
}

/// Into nx by ny filaments, which are thinner towards the surface.
inline std::vector<Rectangle> divided(const Rectangle &whole, int nx, int ny)
{
  const auto piece = [](const std::array<double, 2> &range, int i, int n)
  {
    const auto at = [&](int k) { return range[0] + (range[1] - range[0]) * (1 - std::cos(pi * k / n)) / 2; };
    return std::array{at(i), at(i + 1)};
  };
  std::vector<Rectangle> all;
  for (int i = 0; i < nx * ny; ++i)
    all.push_back({piece(whole.x, i % nx, nx), piece(whole.y, i / nx, ny)});
  return all;
}

/// Gauss-Jordan elimination, with the right-hand side as the last column.
inline std::vector<Complex> solve(std::vector<std::vector<Complex>> rows)
{
  const std::size_t n = rows.size();
  for (std::size_t k = 0; k < n; ++k)
    for (std::size_t i = 0; i < n; ++i)
      if (const Complex factor = rows[i][k] / rows[k][k]; i != k)
        for (std::size_t j = k; j <= n; ++j)
          rows[i][j] -= factor * rows[k][j];
  std::vector<Complex> x;
  for (std::size_t i = 0; i < n; ++i)
    x.push_back(rows[i][n] / rows[i][i]);
  return x;
}

/// The right half of a conductor.
struct Bundle
{
  std::vector<Rectangle> filaments;
  double conductivity;
};

/// In W/m, of both halves of a part, for one ampere peak in the bar.
inline double induced_power(const Bundle &part, const Bundle &bar, double frequency)
{
  std::vector<Rectangle> all = part.filaments;
  all.insert(all.end(), bar.filaments.begin(), bar.filaments.end());
  const std::size_t n = all.size(), first_of_bar = part.filaments.size();
  const auto resistance = [&](std::size_t i)
  { return 1 / ((i < first_of_bar ? part : bar).conductivity * all[i].area()); };
  std::vector<std::vector<Complex>> rows(n, std::vector<Complex>(n + 1));
  for (std::size_t i = 0; i < n; ++i)
  {
    for (std::size_t j = 0; j <= i; ++j)
      rows[i][j] = rows[j][i] = {i == j ? resistance(i) : 0, 2 * pi * frequency * inductance(all[i], all[j])};
    rows[i][n] = i < first_of_bar ? 0 : 1;
  }
  const std::vector<Complex> currents = solve(std::move(rows));
  double power = 0;
  Complex in_bar = 0;
  for (std::size_t i = 0; i < n; ++i)
    if (i < first_of_bar)
      power += resistance(i) * std::norm(currents[i]);
    else
      in_bar += currents[i];
  return power / std::norm(in_bar);
}
} // namespace eddyheat::filaments

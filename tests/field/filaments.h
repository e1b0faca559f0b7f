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

/// In W/m, of a strip whose right half is given, under one ampere peak that is spread evenly over the winding.
inline double strip_power(const Rectangle &half, double conductivity, const Rectangle &winding, double frequency,
                          int columns)
{
  constexpr int layers = 2;
  const double width = (half.x[1] - half.x[0]) / columns, height = (half.y[1] - half.y[0]) / layers;
  const double resistance = 1 / (conductivity * width * height);
  const Complex rate(0, 2 * pi * frequency);
  std::vector<Rectangle> all;
  for (int i = 0; i < columns; ++i)
    for (int j = 0; j < layers; ++j)
      all.push_back({{half.x[0] + i * width, half.x[0] + (i + 1) * width},
                     {half.y[0] + j * height, half.y[0] + (j + 1) * height}});

  // Gauss-Jordan elimination, with the right-hand side as the last column.
  const std::size_t n = all.size();
  std::vector<std::vector<Complex>> rows(n, std::vector<Complex>(n + 1));
  for (std::size_t i = 0; i < n; ++i)
  {
    for (std::size_t j = 0; j <= i; ++j)
      rows[i][j] = rows[j][i] = rate * inductance(all[i], all[j]) + (i == j ? resistance : 0);
    rows[i][n] = -rate * inductance(all[i], winding);
  }
  for (std::size_t k = 0; k < n; ++k)
    for (std::size_t i = 0; i < n; ++i)
      if (const Complex factor = rows[i][k] / rows[k][k]; i != k)
        for (std::size_t j = k; j <= n; ++j)
          rows[i][j] -= factor * rows[k][j];
  double power = 0;
  for (std::size_t i = 0; i < n; ++i)
    power += resistance * std::norm(rows[i][n] / rows[i][i]);
  return power;
}
} // namespace eddyheat::filaments

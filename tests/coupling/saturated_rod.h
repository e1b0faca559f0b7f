#pragma once

#include <field/benchmarks.h>

/// The endless rod with Fröhlich's curve J = Js H / (H + knee), as a case for the fundamental alone, which is solved by
/// shooting along the radius.
namespace eddyheat::saturated_rod
{
using namespace case_text;

struct Rod
{
  double current = 1000, saturation = 1.9, knee = 1500, coercive_field = 0, frequency = 1e4;
  static constexpr double resistivity = 2.5e-7, radius = 0.02, height = 0.01;

  Entries entries() const
  {
    std::ostringstream curve;
    curve.precision(17);
    curve << "Material metal/B-H curve=formula mu0*H + " << saturation << "*H/(H + " << knee << ")";
    Entries result = with(benchmarks::rod({1 / resistivity, 1, frequency}).entries,
                          {"Material metal/Relative permeability=", curve.str(), "Electromagnetics/Harmonics=1",
                           entry("Coil coil/Current", current, "A peak")});
    if (coercive_field > 0)
      result.push_back(entry("Material metal/Coercive field", coercive_field));
    return result;
  }

  /// The fundamental of B over H, with the lag that takes the loop's area in each cycle.
  Complex permeability(double field) const
  {
    constexpr int n = 48;
    double result = mu0;
    for (int i = 0; i < n; ++i)
    {
      const double sine = std::sin((i + 0.5) * pi / (2 * n));
      result += 2.0 / n * saturation * sine * sine / (field * sine + knee);
    }
    const double area_over_square = coercive_field > 0 ? 4 * coercive_field * saturation * field / (field + knee) /
                                                             (field * field + 4 * coercive_field * coercive_field)
                                                       : 0;
    return std::polar(result, -std::asin(area_over_square / (pi * result)));
  }
};

struct Solution
{
  double surface_field, power, magnetic_power;
};

/// Ampère's and Faraday's laws by the midpoint rule, outwards from a depth of 8 mm, which the field hardly reaches.
inline Solution shoot(const Rod &rod, double inner_field)
{
  constexpr int n = 8000;
  const double omega = 2 * pi * rod.frequency, step = 0.008 / n;
  Complex field = inner_field, voltage = 0; // the latter is r E
  double magnetic_power = 0;
  for (int i = 0; i < n && std::abs(field) < 1e12; ++i)
  {
    const double r = Rod::radius - (n - i) * step, middle = r + step / 2;
    field += step / 2 * voltage / (r * Rod::resistivity);
    const Complex permeability = rod.permeability(std::abs(field));
    voltage += Complex(0, omega * middle * step) * permeability * field;
    magnetic_power -= pi * Rod::height * middle * step * omega * permeability.imag() * std::norm(field);
    field += step / 2 * voltage / ((r + step) * Rod::resistivity);
  }
  return {std::abs(field), pi * Rod::height * (voltage * std::conj(field)).real(), magnetic_power};
}

inline Solution solve(const Rod &rod)
{
  double low = -700, high = 15; // logarithms of the inner field
  while (high - low > 1e-7)
    (shoot(rod, std::exp((low + high) / 2)).surface_field < rod.current / Rod::height ? low : high) = (low + high) / 2;
  return shoot(rod, std::exp(low));
}
} // namespace eddyheat::saturated_rod

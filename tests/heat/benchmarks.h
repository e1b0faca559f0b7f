#pragma once

#include <eddyheat/base/constants.h>
#include <support/case_text.h>

/// Cases of heat alone. The heated region is "part", and it is made of "metal".
namespace eddyheat::heat_benchmarks
{
using namespace case_text;

/// 100 by 10 mm, insulated, at 0 C, with a diffusivity of 1e-5 m²/s.
inline Entries bar()
{
  return {"Dimension=planar",
          "Region part/Shape=box",
          "Region part/X=0, 0.1",
          "Region part/Y=0, 0.01",
          "Region part/Material=metal",
          "Material metal/Thermal conductivity=40",
          "Material metal/Specific heat=500",
          "Material metal/Density=8000",
          "Heat/Regions=part",
          "Heat/Initial temperature=0 C",
          "Time/End=10 s"};
}

/// The bar with its left end suddenly at 500 C.
inline Entries shocked_bar()
{
  return with(bar(), {"Surface hot/Side=x min", "Surface hot/Temperature=500 C", "Probe inside/Point=0.004, 0.005"});
}

/// Its temperature in K, by images in both ends.
inline double shocked_bar_temperature(double x, double time)
{
  const double spread = 2 * std::sqrt(1e-5 * time);
  double sum = 0;
  for (int n = 0; n < 20; ++n)
    sum += std::pow(-1, n) * (std::erfc((0.2 * n + x) / spread) + std::erfc((0.2 * (n + 1) - x) / spread));
  return zero_celsius + 500 * sum;
}

/// NAFEMS T3: one face of a slab follows a sine.
inline Entries nafems_t3()
{
  return with(bar(), {"Material metal/Thermal conductivity=35", "Material metal/Specific heat=440.5",
                      "Material metal/Density=7200", "Surface cold/Side=x min", "Surface cold/Temperature=0 C",
                      "Surface driven/Side=x max", "Surface driven/Temperature=formula 273.15 + 100*sin(pi*t/40)",
                      "Time/End=32 s", "Probe inside/Point=0.08, 0.005"});
}

/// The probe's temperature at the end in K, by Fourier's series. NAFEMS gives 36.60 C.
inline double nafems_t3_temperature()
{
  const double omega = pi / 40, time = 32;
  double sum = 0.8 * std::sin(omega * time);
  for (int n = 1; n < 2000; ++n)
  {
    const double decay = 35 / (7200 * 440.5) * std::pow(n * pi / 0.1, 2);
    const double response = decay * (std::cos(omega * time) - std::exp(-decay * time)) + omega * std::sin(omega * time);
    sum += 2 * std::pow(-1, n) / (n * pi) * omega * response / (decay * decay + omega * omega) * std::sin(0.8 * n * pi);
  }
  return zero_celsius + 100 * sum;
}

/// NAFEMS T4: a plate with one edge held at 100 C and two cooled.
inline Entries nafems_t4()
{
  return with(bar(), {"Region part/X=0, 0.6", "Region part/Y=0, 1", "Material metal/Thermal conductivity=52",
                      "Surface base/Side=y min", "Surface base/Temperature=100 C", "Surface cooled/Side=x max, y max",
                      "Surface cooled/Convection=750", "Surface cooled/Ambient temperature=0 C",
                      "Time/End=steady state", "Probe edge/Point=0.6, 0.2"});
}

/// The probe's temperature in K, by separation of variables. NAFEMS gives 18.3 C.
inline double nafems_t4_temperature()
{
  const double width = 0.6, cooling = 750.0 / 52;
  double sum = 0;
  for (int n = 0; n < 30; ++n)
  {
    double low = n * pi / width, high = (n + 0.5) * pi / width, k = 0;
    for (int halving = 0; halving < 50; ++halving)
    {
      k = (low + high) / 2;
      (k * std::tan(k * width) < cooling ? low : high) = k;
    }
    const auto along_y = [&](double y) { return k * std::cosh(k * (1 - y)) + cooling * std::sinh(k * (1 - y)); };
    sum += 2 * std::sin(2 * k * width) / (2 * k * width + std::sin(2 * k * width)) * along_y(0.2) / along_y(0);
  }
  return zero_celsius + 100 * sum;
}
} // namespace eddyheat::heat_benchmarks

#pragma once

#include <field/benchmarks.h>

/// The endless rod heated by its eddy currents, with every property a function of temperature, as a case and solved
/// by finite volumes along the radius.
namespace eddyheat::radial_rod
{
using namespace case_text;

struct Rod
{
  double current, convection;

  Entries entries() const
  {
    return with(benchmarks::rod().entries,
                {"Material metal/Electrical conductivity=", "Material metal/Resistivity=formula 4e-7 + 1e-9*TC",
                 "Material metal/Thermal conductivity=formula 15 + 0.01*TC",
                 "Material metal/Specific heat=formula 480 + 0.2*TC", "Material metal/Density=7900",
                 entry("Coil coil/Current", current, "A peak"), "Heat/Regions=part", "Heat/Initial temperature=20 C",
                 "Surface mantle/Side=r max", entry("Surface mantle/Convection", convection),
                 "Surface mantle/Emissivity=0.7", "Surface mantle/Ambient temperature=20 C", "Probe axis/Point=0, 5",
                 "Probe skin/Point=20, 5"});
  }
};

/// In K and W.
struct Solution
{
  double axis, skin, maximum, mean, power;
};

/// With temperatures at n + 1 even nodes, H between them, and explicit steps that shrink as 1 / n².
class FiniteVolumes
{
public:
  FiniteVolumes(const Rod &rod, int n) : rod(rod), n(n), width(radius / n), celsius(n + 1, 20), losses(n + 1) {}

  Solution at(double time)
  {
    const int steps = n * n * static_cast<int>(std::ceil(time * 6 * 5e-6 / (radius * radius)));
    for (int step = 0; step < steps; ++step)
      advance(time / steps);
    find_losses();
    Solution solution{zero_celsius + celsius[0], zero_celsius + celsius[n], zero_celsius + maximum(), zero_celsius, 0};
    for (int i = 0; i <= n; ++i)
    {
      solution.mean += celsius[i] * section(i) / (radius * radius / 2);
      solution.power += losses[i] * 2 * pi * height;
    }
    return solution;
  }

private:
  static constexpr double radius = 0.02, height = 0.01, omega = 2 * pi * 1e4;

  /// The integral of r over a node's share of the radius.
  double section(int i) const { return width * width * (i == 0 ? 1.0 / 8 : i == n ? (n - 0.25) / 2 : i); }

  /// Of the quartic through the five nodes round the hottest.
  double maximum() const
  {
    const int hottest = static_cast<int>(std::max_element(celsius.begin(), celsius.end()) - celsius.begin());
    const int first = std::clamp(hottest - 2, 0, n - 4);
    double highest = celsius[hottest];
    for (int sample = 0; sample <= 1000; ++sample)
    {
      double value = 0;
      for (int i = 0; i < 5; ++i)
      {
        double term = celsius[first + i];
        for (int j = 0; j < 5; ++j)
          term *= j == i ? 1 : (sample / 250.0 - j) / (i - j);
        value += term;
      }
      highest = std::max(highest, value);
    }
    return highest;
  }

  /// Faraday's and Ampère's laws, marched outwards from the axis and scaled to the winding's H.
  void find_losses()
  {
    Complex field = 1, voltage = 0;
    for (int i = 1; i <= n; ++i)
    {
      const double resistivity = 4e-7 + 1e-9 * celsius[i];
      voltage += Complex(0, omega * mu0) * field * (i - 0.5) * width * width;
      const Complex rise = voltage / (i * width * resistivity) * (i == n ? width / 2 : width);
      field += rise;
      losses[i] = (voltage * std::conj(rise)).real() / 2;
    }
    for (double &loss : losses)
      loss *= std::norm(rod.current / height) / std::norm(field);
  }

  void advance(double step)
  {
    find_losses();
    const double surface = zero_celsius + celsius[n];
    const double shed = rod.convection * (surface - room_temperature) +
                        0.7 * stefan_boltzmann * (std::pow(surface, 4) - std::pow(room_temperature, 4));
    double inflow = 0;
    for (int i = 0; i <= n; ++i)
    {
      const double outflow =
          i == n ? radius * shed
                 : (i + 0.5) * (15 + 0.005 * (celsius[i] + celsius[i + 1])) * (celsius[i] - celsius[i + 1]);
      celsius[i] += step * (losses[i] + inflow - outflow) / (section(i) * 7900 * (480 + 0.2 * celsius[i]));
      inflow = outflow;
    }
  }

  Rod rod;
  int n;
  double width;
  std::vector<double> celsius, losses;
};

/// Extrapolated from n and 2n nodes, since all errors go as 1 / n².
inline Solution solve(const Rod &rod, double time, int n = 80)
{
  const Solution coarse = FiniteVolumes(rod, n).at(time), fine = FiniteVolumes(rod, 2 * n).at(time);
  const auto limit = [&](double Solution::*figure) { return (4 * fine.*figure - coarse.*figure) / 3; };
  return {limit(&Solution::axis), limit(&Solution::skin), limit(&Solution::maximum), limit(&Solution::mean),
          limit(&Solution::power)};
}
} // namespace eddyheat::radial_rod

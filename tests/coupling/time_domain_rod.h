#pragma once

#include <coupling/saturated_rod.h>

#include <functional>

/// The endless rod or tube with Fröhlich's curve in the time domain, by finite volumes and explicit steps for B.
namespace eddyheat::saturated_rod
{
struct TimeDomainRod
{
  Rod rod;
  double outer = Rod::radius, inner = 0;                           ///< radii
  std::function<double(double)> factor = [](double) { return 1; }; ///< the Curie factor, of the depth

  struct Result
  {
    double power, reactive_power; ///< the second is the fundamental's, within the outer radius
    double mean_depth;            ///< of the loss
  };

  /// H for a B: the root of μ0 H + f Js H / (H + knee) = B.
  double field_strength(double flux_density, double curie_factor) const
  {
    const double b = std::abs(flux_density), middle = b - mu0 * rod.knee - curie_factor * rod.saturation;
    return std::copysign((middle + std::sqrt(middle * middle + 4 * mu0 * b * rod.knee)) / (2 * mu0), flux_density);
  }

  Result solve() const
  {
    const double peak = rod.current / Rod::height, omega = 2 * pi * rod.frequency;
    const double permeability = mu0 + factor(outer) * rod.saturation / (peak + rod.knee);
    const double skin = std::sqrt(2 * Rod::resistivity / (omega * permeability)),
                 depth = std::min(outer - inner, 7 * skin);
    const int n = std::max(16, static_cast<int>(16 * depth / skin));
    const double width = depth / n;
    const int steps = std::max(2000, static_cast<int>(3.5 * Rod::resistivity / (rod.frequency * mu0 * width * width)));
    const double step = 1 / (rod.frequency * steps);

    std::vector<double> factors, flux(n), strengths(n), electric(n + 1);
    for (int i = 0; i < n; ++i)
      factors.push_back(factor((i + 0.5) * width));
    const auto radius = [&](double index) { return outer - index * width; };
    const double bore = depth == outer - inner ? inner : 0;
    double in_bore = 0; // H
    Result result{};
    double loss = 0;
    // The field rises over the first period, and the last one is measured.
    for (int k = 0; k < 3 * steps; ++k)
    {
      const double angle = omega * k * step, amplitude = peak * std::min(1.0, angle / (2 * pi));
      for (int i = 0; i < n; ++i)
        strengths[i] = field_strength(flux[i], factors[i]);
      electric[0] = Rod::resistivity * (amplitude * std::sin(angle) - strengths[0]) / (width / 2);
      for (int i = 1; i < n; ++i)
        electric[i] = Rod::resistivity * (strengths[i - 1] - strengths[i]) / width;
      if (bore > 0)
      {
        electric[n] = Rod::resistivity * (strengths[n - 1] - in_bore) / (width / 2);
        in_bore += step * 2 * electric[n] / (mu0 * bore);
      }
      for (int i = 0; i < n; ++i)
        flux[i] += step * (radius(i) * electric[i] - radius(i + 1) * electric[i + 1]) / (radius(i + 0.5) * width);
      if (k < 2 * steps)
        continue;
      const double area = 2 * pi * outer * Rod::height;
      result.reactive_power += area * electric[0] * peak * std::cos(angle) / steps;
      for (int i = 0; i <= n; ++i)
      {
        const double own = radius(i) * electric[i] * electric[i] * (i == 0 || i == n ? width / 2 : width);
        loss += own;
        result.mean_depth += own * i * width;
      }
    }
    result.mean_depth /= loss;
    result.power = 2 * pi * Rod::height * loss / (Rod::resistivity * steps);
    return result;
  }

  Entries entries() const
  {
    std::ostringstream radii;
    radii << "Region part/Radius=" << (inner > 0 ? std::to_string(1e3 * inner) + ", " : "") << 1e3 * outer;
    return with(rod.entries(), {radii.str(), "Electromagnetics/Harmonics="});
  }
};
} // namespace eddyheat::saturated_rod

#pragma once

#include <eddyheat/fem/material_points.h>
#include <eddyheat/materials/conditions.h>

namespace eddyheat
{
/// The thermal state that the electromagnetic properties depend on, at some points.
struct ThermalState
{
  // NOLINTNEXTLINE(google-explicit-constructor): without a steel that transforms, the temperature is all
  ThermalState(PointValues temperature = {}, PointValues austenite = {})
      : temperature(std::move(temperature)), austenite(std::move(austenite))
  {
  }

  Conditions at(std::size_t point, double time, double frequency, const Vec3 &place) const
  {
    return {temperature[point], time, frequency, place, 0, 0, austenite.empty() ? 0 : austenite[point]};
  }

  bool is_same_at(std::size_t a, std::size_t b) const
  {
    return temperature[a] == temperature[b] && (austenite.empty() || austenite[a] == austenite[b]);
  }

  /// Interpolates linearly towards another state, by that fraction.
  void approach(const ThermalState &other, double share)
  {
    for (const auto values : {&ThermalState::temperature, &ThermalState::austenite})
      for (std::size_t p = 0; p < (this->*values).size(); ++p)
        (this->*values)[p] += share * ((other.*values)[p] - (this->*values)[p]);
  }

  PointValues temperature; ///< K
  PointValues austenite;   ///< its fraction; empty if no steel transforms
};
} // namespace eddyheat

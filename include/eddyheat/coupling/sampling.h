#pragma once

#include <eddyheat/coupling/model.h>
#include <eddyheat/coupling/recorder.h>

namespace eddyheat
{
/// Reads the model's present field, and a temperature of its heat model, anywhere. All functions are collective.
class Sampler
{
public:
  Sampler(const Model &model, const RealVector &unknowns, double time);

  Snapshot snapshot() const;

  /// The same on all ranks. A location that was not found has no field and no temperature.
  Samples at(const std::vector<Location> &locations) const;

  Samples along(const Line &line) const;

private:
  void append(int cell, const Grid &unit_points, Samples &samples) const;

  const Model &model;
  std::optional<NodalFunction> temperature, frozen;
  double time;
};

/// The points and regions alone.
Snapshot mesh_snapshot(const Model &model);

/// Throws InputError for a line that leaves the air, or that misses the heated regions where there is no air.
void require_lines_inside(const Model &model);
} // namespace eddyheat

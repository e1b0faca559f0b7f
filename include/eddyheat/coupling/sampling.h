#pragma once

#include <eddyheat/coupling/recorder.h>
#include <eddyheat/coupling/study.h>

namespace eddyheat
{
/// Reads the model's present field, and a temperature of its heat model, anywhere. All functions are collective.
class Sampler
{
public:
  Sampler(const Study &study, const RealVector &unknowns, double time);

  Snapshot snapshot() const;

  /// The same on all ranks. A probe in a region moves with that. Any other point rests, whatever passes over it.
  Samples at_probes() const;

  Samples along(const Line &line) const;

private:
  /// A location that was not found has no temperature, and no field unless the air has no cells.
  Samples at(const std::vector<Vec3> &points, const std::vector<Location> &locations) const;
  void add_open_space(const std::vector<Location> &locations, Samples &samples) const;
  std::vector<double> append_phases(int cell, const Grid &unit_points, Samples &samples) const;
  void append(int cell, const Grid &unit_points, Samples &samples) const;

  const Model &model;
  const PhaseRecord *record; ///< null if no steel transforms
  std::optional<NodalFunction> temperature, frozen;
  double time;
};

/// The points and regions alone.
Snapshot mesh_snapshot(const Model &model);

/// Throws InputError for a line that leaves the air, or that misses the heated regions where there is no air.
void require_lines_inside(const Model &model);
} // namespace eddyheat

#pragma once

#include <eddyheat/coupling/model.h>
#include <eddyheat/coupling/peak_tracker.h>
#include <eddyheat/coupling/targets.h>

namespace eddyheat
{
/// The error of the field, at the temperature that it was solved for. With the safety factor.
struct FieldEstimate
{
  /// Of a field that is on. A loss below a hundredth of the `peak_power` is measured against that. Collective.
  FieldEstimate(Model &model, double peak_power);

  /// How far the materials and the ratios of the currents have moved since. Collective.
  double age(const Model &model) const;

  /// Adds the error to a loss density on the same mesh, scaled with the change in power. Collective.
  void enrich(const Model &model, PointValues &loss_density) const;

  FieldError error;
  Medium medium;
  std::vector<CoilState> ports;
  double power;            ///< the sum over all regions, W
  double weight;           ///< the factor on all relative errors for so low a power
  double relative = 0;     ///< the largest of any power or coil, with that of the geometry and the air's boundary
  double refinable = 0;    ///< the same without those two
  double stray = 0;        ///< of B at the stray points
  double heated_power = 0; ///< the largest of a heated region's power
};

/// The error that mesh and field leave in the temperature readings. With the safety factor.
struct TemperatureEstimate
{
  /// Takes the same temperature from both of the model's heat equations. Collective.
  TemperatureEstimate(const Model &model, const RealVector &solved, const RealVector &richer, double time,
                      const Targets &targets);

  /// The readings with their errors, if the time steps add these. The margins of the two parts are independent.
  std::vector<EstimatedReading> with_time_errors(const std::vector<double> &of_steps) const;

  /// About what would be left of it after that many seconds, if no more were added. Collective.
  double lasting(Model &model, double seconds) const;

  Thermometer::Readings readings;
  std::vector<double> differences; ///< of the richer readings from those
  RealVector error;                ///< in the richer space
  double fixed;                    ///< from the geometry and the air's boundary, K
  double kelvin;

  /// A steel remembers its temperature, so the error of the moment lasts where it transforms. This is the mean there of
  /// what the cells cannot hold, in K, and each own cell's share in that.
  double in_transformation = 0;
  std::vector<double> transformation_shares;
};

/// Each own cell's share in the errors, as a multiple of their targets, and then those of any tiles as in
/// FieldSolver::indicators(). Collective.
///
/// `horizon` is how long the temperature's error has had to spread, in s: infinite in a steady state.
std::vector<double> indicators(Model &model, const Targets &targets, const std::optional<FieldEstimate> &field,
                               const std::optional<TemperatureEstimate> &temperature, double horizon);
} // namespace eddyheat

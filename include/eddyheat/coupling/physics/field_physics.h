#pragma once

#include <eddyheat/coupling/adaptive_discretisation.h>
#include <eddyheat/coupling/adaptivity/estimates.h>
#include <eddyheat/coupling/control/generator.h>
#include <eddyheat/coupling/solver_statistics.h>

namespace eddyheat
{
/// The electromagnetic field in the life cycle, with its error estimate. In a case without a field, update() does
/// nothing and all errors are zero.
class FieldPhysics : public Physics
{
public:
  FieldPhysics(AdaptiveDiscretisation &discretisation, const Generator &generator, const ErrorBudget &budget,
               SolverStatistics &statistics);

  /// Solves the field for a temperature of the heat equation, as Field::update() does.
  void update(const RealVector &temperature, double time, const Excitation &excitation,
              const FieldAccuracy &accuracy = {});

  /// Estimates the error of the present field, or forgets it if that is off.
  void estimate_error();

  /// Relative, of powers and impedances, from all causes. Zero without an estimate.
  double error() const;
  double stray_error() const { return estimate ? estimate->stray : 0; }

  /// The target of a heated region's power is widened by `leeway`.
  double excess_with(double leeway) const;

  void setup() override { estimate.reset(); }
  void initialize() override;
  /// With heat it does nothing, since each stage of the heat's step solves the field.
  void solve(double end, bool is_checked) override;
  void accept() override { field().accept(); }
  double excess() const override { return excess_with(1); }
  void add_indicators(ErrorIndicators &indicators) override;
  void pack(SolutionTransfer &transfer) const override;
  void unpack(SolutionTransfer &transfer) override;
  void serialize(Archive &archive) override;

  std::optional<FieldEstimate> estimate;
  double peak_power = 0; ///< the most that all regions have taken together, W

private:
  /// With the budget's present tolerances.
  Field &field();

  AdaptiveDiscretisation &discretisation;
  const Generator &generator;
  const ErrorBudget &budget;
  SolverStatistics &statistics;
};
} // namespace eddyheat
